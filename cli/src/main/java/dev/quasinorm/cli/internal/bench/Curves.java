package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.cli.internal.report.Series;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Turns an experiment's rows into lines. */
final class Curves {
    private Curves() {}

    /** Returns a line of column y against column x for each label, in the order of the rows. */
    static List<Series> of(
            List<ObjectNode> rows, Function<ObjectNode, String> label, String x, ToDoubleFunction<ObjectNode> y) {
        List<Series> curves = new ArrayList<>();
        rows.stream()
                .collect(Collectors.groupingBy(label, LinkedHashMap::new, Collectors.toList()))
                .forEach((name, own) -> curves.add(Series.of(
                        Series.Style.MEASURED,
                        name,
                        curves.size(),
                        own,
                        row -> row.get(x).asDouble(),
                        y)));
        return curves;
    }
}
