package dev.quasinorm.cli;

import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Workspace;
import dev.quasinorm.cli.internal.common.Exit;
import dev.quasinorm.cli.internal.common.HeapShortage;
import dev.quasinorm.cli.internal.common.Interruption;
import dev.quasinorm.cli.internal.common.Version;
import dev.quasinorm.cli.internal.fit.FitCommand;
import dev.quasinorm.cli.internal.fit.PredictCommand;
import dev.quasinorm.cli.internal.recover.RecoverCommand;
import dev.quasinorm.cli.internal.solve.CheckCommand;
import dev.quasinorm.cli.internal.solve.SolveCommand;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.spi.BackendException;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code quasinorm} command. */
@Command(
        name = "quasinorm",
        description = "Finds sparse solutions of min f(x) + lambda * sum |x_i|^p, for 0 < p <= 1.",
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
    private static final List<Class<?>> COMMANDS = List.of(
            SolveCommand.class,
            CheckCommand.class,
            FitCommand.class,
            PredictCommand.class,
            RecoverCommand.class,
            BenchCommand.class,
            BackendsCommand.class,
            AutoComplete.GenerateCompletion.class,
            CommandLine.HelpCommand.class);

    /** The commands that are worth starting sooner, by reading no other's flags. */
    private static final Map<String, Class<?>> FREQUENT = Map.of(
            "solve",
            SolveCommand.class,
            "check",
            CheckCommand.class,
            "fit",
            FitCommand.class,
            "predict",
            PredictCommand.class,
            "recover",
            RecoverCommand.class);

    private static final Set<String> COMPUTING = Set.of("solve", "check", "fit", "recover");
    private static final Set<String> CERTIFYING = Set.of("check", "fit");

    @Option(
            names = "--verbose",
            scope = CommandLine.ScopeType.INHERIT,
            description = "Print the stack trace of an error.")
    private boolean verbose;

    private Main() {}

    /** Runs a command and exits with its status. */
    public static void main(String[] args) {
        if (args.length > 0 && COMPUTING.contains(args[0])) {
            startBackend(CERTIFYING.contains(args[0]));
        }
        Interruption.exitAfter(
                () -> run(new StandardStream(FileDescriptor.out), new StandardStream(FileDescriptor.err), args));
    }

    /** Loads the native libraries while the arguments and the files are read. A certificate also needs LAPACK. */
    private static void startBackend(boolean certifying) {
        Runnable load = () -> {
            Problem problem = Problem.leastSquares(new double[][] {{1}}, new double[1]);
            Options options = Options.defaults().withBackend("cpu");
            try (Workspace workspace = Quasinorm.open(problem, options)) {
                if (certifying) {
                    workspace.check(problem, Penalty.lp(1, 1), new double[] {1}, 0, options);
                }
            }
        };
        Thread thread = new Thread(load, "quasinorm-start");
        thread.setUncaughtExceptionHandler(
                (source, failure) -> {}); // The command meets the same failure, and explains it.
        thread.setDaemon(true);
        thread.start();
    }

    /** Runs a command and returns its exit status. */
    static int run(PrintWriter out, PrintWriter err, String... args) {
        Main main = new Main();
        CommandLine line = new CommandLine(main);
        Class<?> only = args.length == 0 ? null : FREQUENT.get(args[0]);
        for (Class<?> command : only == null ? COMMANDS : List.of(only)) {
            line.addSubcommand(command);
        }
        splitAtEveryComma(line);
        line.setOut(out)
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

    /** picocli would pair up any two quotes in a list, as in {@code 5",7"}. The flags that take names mind them. */
    private static void splitAtEveryComma(CommandLine line) {
        line.getCommandSpec().parser().splitQuotedStrings(true);
        line.getSubcommands().values().forEach(Main::splitAtEveryComma);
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
        err.println("error: " + explain(e));
        if (verbose) {
            e.printStackTrace(err);
        }
        return e instanceof InvalidInputException ? Exit.BAD_INPUT : Exit.FAULT;
    }

    private static String explain(Throwable e) {
        if (e instanceof InvalidInputException || e instanceof BackendException || e instanceof IOException) {
            return String.valueOf(e.getMessage());
        }
        return HeapShortage.isCause(e) ? HeapShortage.advice() : e + " (--verbose shows where)";
    }
}
