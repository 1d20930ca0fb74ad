package dev.quasinorm.cli.internal.recover;

import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Solution;
import dev.quasinorm.cli.internal.common.BackendArguments;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.JsonText;
import dev.quasinorm.cli.internal.common.LimitArguments;
import dev.quasinorm.cli.internal.common.Outputs;
import dev.quasinorm.cli.internal.common.StrengthArguments;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.cli.internal.report.Trace;
import dev.quasinorm.io.internal.output.OutputFile;
import dev.quasinorm.io.internal.signal.SignalArray;
import dev.quasinorm.io.internal.signal.SignalFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code quasinorm recover}. */
@Command(
        name = "recover",
        description =
                "Recovers a signal or an image that is sparse in a basis, from blurred, incomplete or Fourier data.")
@SuppressWarnings("NullAway.Init") // picocli injects the command's model.
public final class RecoverCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private MeasurementArguments measuring = new MeasurementArguments();

    @Mixin
    private BasisArguments sparsity = new BasisArguments();

    @Option(names = "--p", required = true, paramLabel = "P", description = "The exponent, above 0 and at most 1.")
    private double p;

    @Option(names = "--lambda", paramLabel = "L", description = "The penalty's weight, at least 0.")
    private @Nullable Double lambda;

    @Mixin
    private StrengthArguments strength = new StrengthArguments();

    @Mixin
    private LimitArguments limits = new LimitArguments();

    @Mixin
    private BackendArguments backend = new BackendArguments();

    @Option(names = "--reference", paramLabel = "FILE", description = "The true signal, for the result's PSNR.")
    private @Nullable Path reference;

    @Option(names = "--out", paramLabel = "FILE", description = "Write the signal to a .png, .npy, .csv or .mtx file.")
    private @Nullable Path out;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Write a page with the data, the result and the convergence.")
    private @Nullable Path report;

    @Option(names = "--json", description = "Print one JSON object in place of the summary.")
    private boolean json;

    @Override
    public Integer call() throws IOException {
        CommandLine line = spec.commandLine();
        Consumer<String> notices = Terminal.notices(line);
        Penalty penalty = strength.penalty(p, lambda);
        Options options = backend.applyTo(limits.applyTo(Options.defaults()));
        sparsity.checkFlags();
        Outputs outputs = new Outputs(
                Stream.concat(measuring.files(), Stream.ofNullable(reference)).toList());
        SignalFile target =
                out == null ? null : SignalFile.of(outputs.open("--out", out, ".png", ".npy", ".csv", ".mtx"));
        OutputFile page = report == null ? null : outputs.open("--report", report, ".html");

        Measurement measurement = measuring.read(notices);
        InverseProblem problem = new InverseProblem(
                measurement,
                sparsity.basis(measurement.shape()),
                options.threads().orElse(Integer.MAX_VALUE));
        SignalArray truth = reference == null ? null : measuring.readLike(reference, measurement.data(), notices);
        if (target != null && problem.isComplex()) {
            target.requireComplex();
        }

        Trace trace = new Trace();
        Solution solution;
        try (Terminal terminal = new Terminal(line)) {
            solution = Interruption.allowing(
                    () -> problem.solve(penalty, options.withListener(trace.andThen(terminal::show))));
        }
        RecoverReport result = new RecoverReport(problem, solution, problem.signal(solution.x()), truth);
        solution.notices().forEach(notices);
        line.getOut().println(json ? JsonText.of(result.json()) : result.summary(p));
        if (target != null) {
            target.write(result.signal(), notices);
        }
        if (page != null) {
            page.write(new RecoverPage(result, p, trace).html());
        }
        return Exit.after(solution.status(), line);
    }
}
