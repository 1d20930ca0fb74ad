package dev.quasinorm.cli;

import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.Version;
import dev.quasinorm.cli.internal.fit.FitCommand;
import dev.quasinorm.cli.internal.fit.PredictCommand;
import dev.quasinorm.cli.internal.solve.CheckCommand;
import dev.quasinorm.cli.internal.solve.SolveCommand;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.spi.BackendException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code quasinorm} command. */
@Command(
        name = "quasinorm",
        description = "Finds sparse solutions of min f(x) + lambda * sum |x_i|^p, for 0 < p <= 1.",
        subcommands = {
            SolveCommand.class,
            CheckCommand.class,
            FitCommand.class,
            PredictCommand.class,
            BenchCommand.class,
            BackendsCommand.class,
            AutoComplete.GenerateCompletion.class,
            CommandLine.HelpCommand.class
        },
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Version.class,
        sortOptions = false,
        sortSynopsis = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 100,
        exitCodeListHeading = "%nExit status:%n",
        exitCodeList = {
            "0:success",
            "1:a fault, such as a full disk or a backend that cannot run",
            "2:bad usage or input",
            "3:stopped early; the best point so far is still written. For check: a test fails",
            "130:Ctrl-C ended a command that has no partial result",
            "141:the reader of standard output closed it, as head does"
        })
public final class Main {
    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Print the stack trace of an error.")
    private boolean verbose;

    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        Interruption.exitAfter(
                () -> run(new StandardStream(FileDescriptor.out), new StandardStream(FileDescriptor.err), args));
    }

    /** Runs a command and returns its exit status. */
    static int run(PrintWriter out, PrintWriter err, String... args) {
        Main main = new Main();
        CommandLine line = new CommandLine(main)
                .setOut(out)
                .setErr(err)
                .registerConverter(Path.class, FileNames::toPath)
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, ignored) -> misuse(e, err))
                .setExecutionExceptionHandler((e, command, parsed) -> main.fail(e, err));
        int status;
        try {
            status = line.execute(args);
        } catch (OutOfMemoryError e) {
            status = main.fail(e, err);
        }
        if (out instanceof StandardStream stream && stream.isBrokenPipe()) {
            status = Exit.BROKEN_PIPE;
        } else if (out.checkError()) {
            err.println("error: could not write to standard output");
            status = Exit.FAULT;
        }
        err.flush();
        return status;
    }

    private static int misuse(CommandLine.ParameterException e, PrintWriter err) {
        err.println("error: " + e.getMessage());
        CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
        Set<String> commands = e.getCommandLine().getSubcommands().keySet();
        if (!commands.isEmpty()) {
            err.println("The commands are " + String.join(", ", commands) + ".");
        }
        err.println("Try '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return Exit.BAD_INPUT;
    }

    private int fail(Throwable e, PrintWriter err) {
        boolean explained =
                e instanceof InvalidInputException || e instanceof BackendException || e instanceof IOException;
        err.println("error: " + (explained ? e.getMessage() : e + " (--verbose shows where)"));
        if (verbose) {
            e.printStackTrace(err);
        }
        return e instanceof InvalidInputException ? Exit.BAD_INPUT : Exit.FAULT;
    }
}
