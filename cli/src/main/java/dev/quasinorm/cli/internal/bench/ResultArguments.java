package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.cli.internal.common.Outputs;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.cli.internal.report.Chart;
import dev.quasinorm.io.internal.output.CsvTable;
import dev.quasinorm.io.internal.output.OutputFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The flags that say where an experiment's table and chart go. */
final class ResultArguments {
    @Option(names = "--out", paramLabel = "FILE.csv", description = "Write the CSV here, and not to standard output.")
    private @Nullable Path out;

    @Option(names = "--chart", paramLabel = "FILE.svg", description = "The chart. Default: ${COMMAND-NAME}.svg.")
    private @Nullable Path chart;

    /** Checks the files, before the experiment runs. */
    Results open(CommandLine line) {
        Outputs outputs = new Outputs(List.of());
        OutputFile table = out == null ? null : outputs.open("--out", out, ".csv");
        Path picture = chart == null ? Path.of(line.getCommandName() + ".svg") : chart;
        return new Results(table, outputs.open("--chart", picture, ".svg"), line);
    }

    /** Files that are ready for the results. */
    record Results(@Nullable OutputFile table, OutputFile picture, CommandLine line) {
        /** Writes one or more rows, which have the same keys, and their charts. */
        void write(List<ObjectNode> rows, List<Chart> charts) throws IOException {
            Map<String, List<String>> columns = new LinkedHashMap<>();
            for (Map.Entry<String, JsonNode> column : rows.get(0).properties()) {
                String key = column.getKey();
                columns.put(
                        key, rows.stream().map(row -> row.get(key).asText("")).toList());
            }
            CsvTable csv = new CsvTable(columns);
            if (table == null) {
                csv.writeTo(line.getOut());
            } else {
                csv.writeTo(table);
            }
            picture.write(Chart.sheet(charts));
            Terminal.notices(line).accept("the chart is in " + picture.path());
        }
    }
}
