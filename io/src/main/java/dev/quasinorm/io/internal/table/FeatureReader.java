package dev.quasinorm.io.internal.table;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.source.Words;
import dev.quasinorm.io.internal.text.Cells;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Takes the features of a model from a frame, and keeps every row. */
public final class FeatureReader {
    private FeatureReader() {}

    /** Reads the terms from a file, given the numbering of the table in fitting if it had no header. */
    public static Matrix read(Path file, List<Term> terms, Optional<Numbering> numbering, Consumer<String> notices) {
        List<String> names = terms.stream().map(Term::column).toList();
        return Source.read(
                file,
                notices,
                source -> Frames.read(source, names, frame -> {
                    if (numbering.isPresent()) {
                        return read(source, frame, numbering.get().renumber(source, frame, terms));
                    }
                    if (frame.naming() == Frame.Naming.POSITION && !terms.isEmpty()) {
                        source.notice("found no header, so the columns are taken by their number; "
                                + "each must have the number that names it in the model");
                    }
                    return read(source, frame, terms);
                }));
    }

    private static Matrix read(Source source, Frame frame, List<Term> terms) throws IOException {
        Map<String, Integer> columns = match(source, frame, terms);
        BitSet numeric = new BitSet();
        Map<Integer, Levels> categories = new TreeMap<>();
        for (int feature = 0; feature < terms.size(); feature++) {
            Term term = terms.get(feature);
            Integer column = columns.get(term.column());
            if (column != null && term.level().isPresent()) {
                categories
                        .computeIfAbsent(column, key -> new Levels())
                        .add(term.level().get(), feature);
            } else if (column != null) {
                numeric.set(column);
            }
        }
        BitSet text = new BitSet();
        categories.keySet().forEach(text::set);
        frame.load(numeric, text);
        requireComplete(source, new Gaps(frame, numeric, text));

        Encoder encoder =
                new Encoder(source, frame, IntStream.range(0, frame.rows()).toArray(), Math.max(1, terms.size()));
        for (int feature = 0; feature < terms.size(); feature++) {
            Term term = terms.get(feature);
            Integer column = columns.get(term.column());
            if (column != null && term.level().isEmpty()) {
                encoder.copy(column, feature);
            } else if (column == null && term.level().equals(Optional.of("0"))) {
                encoder.fillWithOnes(feature);
            }
        }
        categories.forEach((column, levels) -> {
            encoder.indicate(column, levels::features);
            levels.reportUnseen(source, frame.names().get(column));
        });
        return encoder.toMatrix();
    }

    /** Returns the column of each name, except for the indices that a LIBSVM file leaves out, which are all zero. */
    private static Map<String, Integer> match(Source source, Frame frame, List<Term> terms) {
        Set<String> names = terms.stream().map(Term::column).collect(Collectors.toCollection(LinkedHashSet::new));
        ColumnIndex index = new ColumnIndex(source, frame, names);
        Map<String, Integer> columns = new HashMap<>();
        Set<Integer> taken = new HashSet<>();
        List<String> absent = new ArrayList<>();
        for (String name : names) {
            int column = index.find(name).orElse(-1);
            // A model may have both "t" and "T", and one column must not stand in for the other.
            boolean free = column >= 0
                    && (frame.names().get(column).equals(name)
                            || !names.contains(frame.names().get(column)));
            if (free && taken.add(column)) {
                columns.put(name, column);
            } else if (frame.naming() != Frame.Naming.LIBSVM || Cells.parseIndex(name, name.length()) < 0) {
                absent.add(name);
            }
        }
        if (!absent.isEmpty()) {
            throw source.fault("lacks " + Words.count(absent.size(), "column") + " of the model: " + Words.all(absent)
                    + "; " + index.inventory());
        }
        return columns;
    }

    private static void requireComplete(Source source, Gaps gaps) {
        gaps.firstNonNumber().ifPresent(spot -> {
            throw source.fault(gaps.describeNonNumber(spot));
        });
        gaps.firstMissing().ifPresent(spot -> {
            throw source.fault(gaps.describeMissing(spot) + "; fill it in or remove the row");
        });
    }
}
