package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Options;
import dev.quasinorm.Progress;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.HeapShortage;
import dev.quasinorm.cli.internal.common.JsonText;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/**
 * A solve that is ready to run, and where its result goes.
 *
 * @param followsPath whether the method and the start are the defaults, so that one lambda can start from another
 */
record Job(
        Inputs inputs,
        Options options,
        boolean followsPath,
        @Nullable VectorFile out,
        boolean json) {
    Solution solve(Consumer<Progress> listener) {
        return HeapShortage.explained(
                inputs.matrix(),
                () -> Quasinorm.solve(inputs.problem(), inputs.penalty(), options.withListener(listener)));
    }

    /** Prints the report and writes x, in that order so that a full disk loses less. Returns the exit status. */
    int finish(SolveReport report, CommandLine line) throws IOException {
        Solution solution = report.solution();
        solution.notices().forEach(Terminal.notices(line));
        line.getOut().println(json ? JsonText.of(report.json()) : report.summary());
        if (out != null) {
            inputs.unknowns().write(out, List.of(solution));
        }
        return Exit.after(solution.status(), line);
    }
}
