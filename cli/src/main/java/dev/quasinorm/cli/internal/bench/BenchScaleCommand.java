package dev.quasinorm.cli.internal.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quasinorm.Status;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.spi.BackendUnavailableException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quasinorm bench scale}. */
@Command(
        name = "scale",
        description = {
            "Measures time and memory against n, for each backend and kind of matrix.",
            "A is Gaussian with columns of unit norm, x has spikes of 1 or -1, and b has noise of deviation "
                    + Synthetic.NOISE
                    + ". Generation is not timed. Each case runs in a JVM of its own, so that the peak"
                    + " memory is its own."
        })
@SuppressWarnings("NullAway.Init") // picocli injects the command's model.
public final class BenchScaleCommand implements Callable<Integer> {
    private static final String CASE = "--case";

    @Spec
    private CommandSpec spec;

    @Mixin
    private ScaleArguments sweep;

    @Mixin
    private ResultArguments output;

    /** The case that a child measures, as JSON in Base64, which every platform passes on unchanged. */
    @Option(names = CASE, hidden = true)
    private @Nullable String only;

    @Override
    public Integer call() throws IOException {
        CommandLine line = spec.commandLine();
        if (only != null) {
            return measureHere(new ObjectMapper().readValue(Base64.getDecoder().decode(only), ScaleCase.class), line);
        }
        ResultArguments.Results results = output.open(line);
        List<ObjectNode> rows = new ArrayList<>();
        List<ScaleCase> cases = sweep.cases();
        int status = Interruption.allowing(() -> measureAll(cases, rows::add, line));
        if (status == Exit.BAD_INPUT) {
            return status;
        }
        if (rows.isEmpty() && status == Exit.STOPPED_EARLY) {
            return Exit.INTERRUPTED;
        }
        if (rows.isEmpty()) {
            line.getErr().println("error: no case could be measured");
            return Exit.FAULT;
        }
        if (rows.get(0).get("peak_bytes").isNull()) {
            Terminal.notices(line).accept("this platform does not tell a process's peak memory, so it is left empty");
        }
        double bandwidth = Machine.bandwidth();
        rows.forEach(row -> row.put("memory_bytes_per_second", Math.round(bandwidth)));
        results.write(rows, new ScaleCharts(rows).all(bandwidth));
        boolean converged =
                rows.stream().allMatch(row -> row.get("status").asText().equals(Status.CONVERGED.toString()));
        return status == Exit.SUCCESS && !converged ? Exit.STOPPED_EARLY : status;
    }

    /** Goes on after a case that fails, but not after bad input or an interrupt. Returns the exit status. */
    private int measureAll(List<ScaleCase> cases, Consumer<ObjectNode> rows, CommandLine line) {
        int status = Exit.SUCCESS;
        try {
            for (ScaleCase one : cases) {
                int own = measureInChild(one, rows, line);
                if (own == Exit.BAD_INPUT) {
                    return own;
                }
                status = own == Exit.SUCCESS ? status : Exit.FAULT;
            }
        } catch (InterruptedException e) {
            return Exit.STOPPED_EARLY;
        } catch (IOException e) {
            line.getErr().println("warning: a JVM for the next case could not be run: " + e.getMessage());
            return Exit.FAULT;
        }
        return status;
    }

    private static int measureHere(ScaleCase one, CommandLine line) throws IOException {
        try {
            line.getOut().println(one.measure());
        } catch (BackendUnavailableException e) {
            Terminal.notices(line).accept("left out " + one.title() + ": " + e.getMessage());
        }
        return Exit.SUCCESS;
    }

    /** Passes on the child's row, if it gives one, and its messages. Returns its exit status. */
    private int measureInChild(ScaleCase one, Consumer<ObjectNode> rows, CommandLine line)
            throws IOException, InterruptedException {
        ObjectMapper json = new ObjectMapper();
        String encoded = Base64.getEncoder().encodeToString(json.writeValueAsBytes(one));
        ChildJvm child;
        try (Terminal terminal = new Terminal(line)) {
            terminal.show(one.title());
            child = ChildJvm.run(spec.root().userObject().getClass(), List.of("bench", "scale", CASE, encoded));
        }
        for (String text : child.lines()) {
            if (text.startsWith("{")) {
                rows.accept(json.readValue(text, ObjectNode.class));
            } else {
                line.getErr().println(text);
            }
        }
        if (child.status() != Exit.SUCCESS) {
            line.getErr().println("warning: " + one.title() + " failed with exit status " + child.status());
        }
        return child.status();
    }
}
