package dev.quasinorm.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.OutputFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class OutputFileTest extends FileFixtures {
    private static final OutputFile.Content NEW = out -> out.write("new".getBytes(UTF_8));

    @Test
    void checksThePlaceWithoutLeavingAnything() throws IOException {
        OutputFile.at(folder.resolve("x"));
        assertThat(folder).isEmptyDirectory();
        assertUnwritable(folder, "is a folder");
        assertUnwritable(folder.resolve("absent/x"), "does not exist");
        assertUnwritable(Files.writeString(folder.resolve("data"), "old").resolve("x"), "cannot be written");
    }

    @Test
    void refusesAReadOnlyFile() throws IOException {
        Path file = Files.writeString(folder.resolve("data"), "old");
        assertThat(file.toFile().setReadOnly()).isTrue();
        assumeFalse(Files.isWritable(file), "this user may write any file");
        assertUnwritable(file, "permission denied");
    }

    private static void assertUnwritable(Path path, String reason) {
        assertThatThrownBy(() -> OutputFile.at(path))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(path.toString(), reason);
    }

    @Test
    void keepsTheEarlierFileWhenWritingFails() throws IOException {
        Path file = Files.writeString(folder.resolve("data"), "old");
        assertThatThrownBy(() -> OutputFile.at(file).write(out -> {
                    out.write(new byte[200_000]);
                    throw new IOException("No space left on device");
                }))
                .isInstanceOf(IOException.class)
                .hasMessage(file + ": cannot be written: No space left on device");
        assertUntouched(file);
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    @Timeout(60)
    void keepsTheEarlierFileWhenTheProgramIsStopped() throws Exception {
        Path file = Files.writeString(folder.resolve("data"), "old");
        Process writer = launch("-Xmx32m", StallWhileWriting.class, file);
        try {
            assertThat(writer.inputReader().lines().anyMatch("writing"::equals)).isTrue();
            assertThat(folder.toFile().list()).hasSize(2);
        } finally {
            // Process.destroy would also close the input, and so let the write finish.
            writer.toHandle().destroy();
        }
        writer.waitFor();
        assertUntouched(file);
    }

    private void assertUntouched(Path file) {
        assertThat(file).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("data");
    }

    static final class StallWhileWriting {
        public static void main(String[] args) throws IOException {
            OutputFile.at(Path.of(args[0])).write(out -> {
                out.write(new byte[200_000]);
                System.out.println("writing");
                System.in.read();
            });
        }
    }

    @Test
    void writesFromAnInterruptedThread() throws IOException {
        Path file = Files.writeString(folder.resolve("data"), "old");
        Thread.currentThread().interrupt();
        try {
            OutputFile.at(file).write(NEW);
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(file).hasContent("new");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void givesOrdinaryPermissionsOrKeepsTheEarlierOnes() throws IOException {
        Path earlier = Files.writeString(folder.resolve("data"), "old");
        Path fresh = folder.resolve("fresh");
        OutputFile.at(fresh).write(NEW);
        assertThat(Files.getPosixFilePermissions(fresh)).isEqualTo(Files.getPosixFilePermissions(earlier));
        Files.setPosixFilePermissions(earlier, PosixFilePermissions.fromString("rw-r-----"));
        OutputFile.at(earlier).write(NEW);
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(earlier)))
                .isEqualTo("rw-r-----");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void writesThroughALinkEvenIfItsTargetIsNew() throws IOException {
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("target"));
        OutputFile.at(link).write(NEW);
        assertThat(link).isSymbolicLink();
        assertThat(folder.resolve("target")).hasContent("new");
        assertUnwritable(Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop")), "symbolic links");
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    @Timeout(30)
    void writesIntoAPipeInsteadOfReplacingIt() throws Exception {
        Path pipe = pipe();
        CompletableFuture<double[]> received = CompletableFuture.supplyAsync(() -> MatrixFiles.readVector(pipe));
        OutputFile.at(pipe).write(out -> out.write('7'));
        assertThat(received.get()).containsExactly(7);
        assertThat(Files.isRegularFile(pipe)).isFalse();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void addsToALogThatIsNamedByItsDescriptor() throws Exception {
        Path log = Files.writeString(folder.resolve("log"), "old ");
        try (InputStream held = Files.newInputStream(log);
                Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
            Path descriptor =
                    open.filter(link -> leadsTo(link, log)).findFirst().orElseThrow();
            OutputFile.at(descriptor).write(NEW);
            assertThat(held).hasContent("old new");
        }
    }

    private static boolean leadsTo(Path link, Path file) {
        try {
            return Files.isSameFile(link, file);
        } catch (IOException closedMeanwhile) {
            return false;
        }
    }
}
