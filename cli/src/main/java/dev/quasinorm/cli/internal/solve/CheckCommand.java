package dev.quasinorm.cli.internal.solve;

import dev.quasinorm.Certificate;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.cli.internal.common.BackendArguments;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.HeapShortage;
import dev.quasinorm.cli.internal.common.JsonText;
import dev.quasinorm.cli.internal.common.Terminal;
import dev.quasinorm.cli.internal.report.CertificateReport;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code quasinorm check}. */
@Command(
        name = "check",
        description = "Tests any x against the conditions for a minimum. Exits with 3 if one of them fails.")
@SuppressWarnings("NullAway.Init") // picocli injects the command's model and its required arguments.
public final class CheckCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Mixin
    private ObjectiveArguments objective;

    @Parameters(index = "2", paramLabel = "x", description = "The point, with one value for each column of A.")
    private Path pointFile;

    @Option(names = "--tolerance", paramLabel = "T", description = "An absolute bound on the first-order residual.")
    private @Nullable Double tolerance;

    @Mixin
    private BackendArguments backend;

    @Option(names = "--json", description = "Print one JSON object in place of the summary.")
    private boolean json;

    @Override
    public Integer call() {
        Consumer<String> notices = Terminal.notices(spec.commandLine());
        Penalty penalty = objective.checkFlags();
        Options options = backend.applyTo(
                tolerance == null ? Options.defaults() : Options.defaults().withTolerance(tolerance));
        Inputs inputs = objective.read(penalty, notices);
        Unknowns.Given point = inputs.unknowns().read(pointFile, inputs.file(), notices);
        Certificate certificate = HeapShortage.explained(
                inputs.matrix(),
                () -> Quasinorm.check(inputs.problem(), inputs.penalty(), point.x(), point.intercept(), options));
        CertificateReport report =
                new CertificateReport(certificate, inputs.unknowns().width(), objective.hasGroups());
        spec.commandLine().getOut().println(json ? JsonText.of(report.json()) : report.summary());
        return certificate.holds() ? Exit.SUCCESS : Exit.STOPPED_EARLY;
    }
}
