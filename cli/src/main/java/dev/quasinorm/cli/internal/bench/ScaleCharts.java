package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.cli.internal.report.Axis;
import dev.quasinorm.cli.internal.report.Chart;
import dev.quasinorm.cli.internal.report.Series;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The charts of {@code bench scale}: each figure against n, with a line for each backend and kind of matrix. */
record ScaleCharts(List<ObjectNode> rows) {
    List<Chart> all(double bandwidth) {
        List<Series> speeds = new ArrayList<>(curves(column("pass_bytes_per_second", 1e9)));
        DoubleSummaryStatistics sizes =
                rows.stream().mapToDouble(column("columns", 1)).summaryStatistics();
        speeds.add(Series.guide("memory bandwidth", sizes.getMin(), bandwidth / 1e9, sizes.getMax(), bandwidth / 1e9));
        return List.of(
                chart("Time of a solve", Axis.log("seconds"), curves(column("seconds", 1))),
                chart("Cost in passes over A", Axis.withZero("solve / bare pass"), curves(column("passes", 1))),
                chart("Speed of a bare pass", Axis.withZero("GB/s"), speeds),
                chart("Peak memory of the process", Axis.log("GB"), curves(column("peak_bytes", 1e9))),
                chart("Objective", Axis.withZero("objective"), curves(column("objective", 1))),
                chart(
                        "Recovered support",
                        Axis.withZero("planted and found / planted or found"),
                        curves(ScaleCharts::overlap)));
    }

    private static double overlap(ObjectNode row) {
        double found = row.get("spikes_found").asDouble();
        return found / (row.get("spikes").asDouble() + row.get("nonzeros").asDouble() - found);
    }

    private static Chart chart(String title, Axis y, List<Series> series) {
        return new Chart(title, Axis.log("columns, n"), y, series);
    }

    private List<Series> curves(ToDoubleFunction<ObjectNode> figure) {
        return Curves.of(
                rows,
                row -> row.get("backend").asText() + ", " + row.get("matrix").asText(),
                "columns",
                figure);
    }

    private static ToDoubleFunction<ObjectNode> column(String name, double unit) {
        return row -> row.get(name).isNull() ? Double.NaN : row.get(name).asDouble() / unit;
    }
}
