package dev.quasinorm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A finished command, run in this JVM. */
public record Run(int status, String out, String err) {
    /** The project's root. Tests run in their module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    public static Run of(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        String[] words = Stream.of(arguments)
                .flatMap(
                        argument -> argument instanceof String text ? Stream.of(text.split(" +")) : Stream.of(argument))
                .map(String::valueOf)
                .filter(word -> !word.isEmpty())
                .toArray(String[]::new);
        int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
        return new Run(status, out.toString(), err.toString());
    }

    /** Runs a class in a JVM of its own, on the tests' class path and with the launcher's flags. */
    public static Run forked(Path folder, String... arguments) throws IOException, InterruptedException {
        return forked(folder, Map.of(), arguments);
    }

    /** Runs a class in a JVM of its own, with some variables added to the environment. */
    public static Run forked(Path folder, Map<String, String> variables, String... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-Dsun.misc.unsafe.memory.access=allow",
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        Path out = folder.resolve("out.txt");
        Path err = folder.resolve("err.txt");
        ProcessBuilder builder = new ProcessBuilder(command).directory(ROOT.toFile());
        builder.environment().remove("JAVA_TOOL_OPTIONS");
        builder.environment().putAll(variables);
        int status = builder.redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start()
                .waitFor();
        return new Run(status, Files.readString(out), Files.readString(err));
    }

    public JsonNode json() throws IOException {
        assertThat(out).as(err).isNotEmpty();
        return new ObjectMapper().readTree(out);
    }

    /** Runs the program in this JVM on the given streams. */
    public static int status(PrintWriter out, PrintWriter err, String... args) {
        return Main.run(out, err, args);
    }
}
