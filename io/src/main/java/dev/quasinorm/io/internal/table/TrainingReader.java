package dev.quasinorm.io.internal.table;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.source.Words;
import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/** Turns a frame into features, a target and weights. */
public final class TrainingReader {
    private final Source source;
    private final Frame frame;
    private final Assignment columns;

    private TrainingReader(Source source, Frame frame, Assignment columns) {
        this.source = source;
        this.frame = frame;
        this.columns = columns;
    }

    public static Training read(Source source, Frame frame, Roles roles) throws IOException {
        Assignment columns = Assignment.of(source, frame, roles);
        if (frame.naming() == Frame.Naming.POSITION) {
            source.notice("found no header, so the columns are named by their number");
        }
        return new TrainingReader(source, frame, columns).read(roles.dropsMissing());
    }

    private Training read(boolean dropsMissing) throws IOException {
        BitSet text = (BitSet) columns.categorical().clone();
        BitSet numeric = (BitSet) columns.features().clone();
        numeric.andNot(text);
        columns.weights().ifPresent(numeric::set);
        // Only its cells can tell which of the two the target is.
        numeric.set(columns.target());
        text.set(columns.target());
        frame.load(numeric, text);
        boolean numericTarget = Targets.isNumeric(frame, columns.target());
        (numericTarget ? text : numeric).clear(columns.target());

        Gaps gaps = new Gaps(frame, numeric, text);
        gaps.firstNonNumber().ifPresent(spot -> {
            throw source.fault(gaps.describeNonNumber(spot) + cureForText(spot.column(), gaps));
        });
        int[] rows = completeRows(gaps, dropsMissing);
        Map<Integer, List<String>> levels = new HashMap<>();
        columns.categorical().stream().forEach(column -> levels.put(column, levels(column, rows)));
        text.stream().forEach(column -> Lookalikes.report(source, frame.names().get(column), levels(column, rows)));
        List<Term> terms = terms(levels);
        return new Training(
                matrix(rows, levels, terms.size()),
                terms,
                Targets.read(frame, columns.target(), rows, numericTarget),
                columns.weights().stream()
                        .mapToObj(column -> weights(column, rows))
                        .findFirst(),
                frame.naming() == Frame.Naming.POSITION ? OptionalInt.of(frame.lastPosition()) : OptionalInt.empty());
    }

    private String cureForText(int column, Gaps gaps) {
        if (!columns.features().get(column)) {
            return column == columns.target()
                    ? "; the rest of the target is mostly numbers"
                    : "; --weights needs numbers";
        }
        String name = Words.argument(frame.names().get(column));
        List<String> all = gaps.nonNumericColumns();
        return "; leave the column out with --ignore " + name + ", or encode it with --categorical " + name
                + (all.size() > 1 ? " (the columns with text are " + Words.some(all) + ")" : "");
    }

    private int[] completeRows(Gaps gaps, boolean dropsMissing) {
        int[] rows = gaps.completeRows();
        gaps.firstMissing().ifPresent(spot -> {
            String dropped = (frame.rows() - rows.length) + " of " + Words.count(frame.rows(), "row");
            String where = Words.some(gaps.incompleteColumns());
            if (rows.length == 0) {
                throw source.fault(gaps.describeMissing(spot) + ", and every row lacks a value in " + where
                        + "; leave empty columns out with --ignore COLUMN");
            }
            if (!dropsMissing) {
                String ignore = ", or leave the column out with --ignore "
                        + Words.argument(frame.names().get(spot.column()));
                throw source.fault(gaps.describeMissing(spot) + "; fill it in, or drop " + dropped
                        + " with --drop-missing" + (columns.features().get(spot.column()) ? ignore : ""));
            }
            source.notice(
                    "dropped " + dropped + ", from " + frame.place(spot.row()) + ", for missing values in " + where);
        });
        return rows;
    }

    private List<String> levels(int column, int[] rows) {
        return IntStream.of(rows)
                .mapToObj(row -> frame.text(row, column))
                .distinct()
                .sorted()
                .toList();
    }

    private List<Term> terms(Map<Integer, List<String>> levels) {
        List<Term> terms = new ArrayList<>();
        columns.features().stream().forEach(column -> {
            String name = frame.names().get(column);
            List<String> own = levels.get(column);
            if (own == null) {
                terms.add(new Term(name, Optional.empty()));
            } else {
                own.forEach(level -> terms.add(new Term(name, Optional.of(level))));
            }
        });
        Set<String> seen = new HashSet<>();
        for (Term term : terms) {
            if (term.name().contains("=") && !seen.add(term.name())) {
                throw source.fault("two features would be named " + Words.quote(term.name()) + "; rename a column");
            }
        }
        return terms;
    }

    private Matrix matrix(int[] rows, Map<Integer, List<String>> levels, int width) {
        Encoder encoder = new Encoder(source, frame, rows, width);
        int feature = 0;
        for (int column : columns.features().stream().toArray()) {
            List<String> own = levels.get(column);
            if (own == null) {
                encoder.copy(column, feature++);
            } else {
                int first = feature;
                encoder.indicate(column, level -> List.of(first + Collections.binarySearch(own, level)));
                feature += own.size();
            }
        }
        return encoder.toMatrix();
    }

    private double[] weights(int column, int[] rows) {
        double[] all = frame.numbers(column);
        for (int row : rows) {
            if (all[row] < 0) {
                throw source.fault(frame.place(row, column) + ": the weight " + all[row] + " is negative");
            }
        }
        if (IntStream.of(rows).allMatch(row -> all[row] == 0)) {
            throw source.fault("every weight in " + Words.quote(frame.names().get(column)) + " is zero");
        }
        return IntStream.of(rows).mapToDouble(row -> all[row]).toArray();
    }
}
