package dev.quasinorm.cuda.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.spi.BackendUnavailableException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JniFilesTest {
    private static final byte[] CONTENT = {1, 2, 3};

    @TempDir
    private Path folder;

    @Test
    void writesAnAbsentFileAndItsFolder() {
        Path file = folder.resolve("new/library");

        JniFiles.place(CONTENT, file);

        assertThat(file).hasBinaryContent(CONTENT);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4})
    void replacesOtherContent(int length) throws IOException {
        Path file = Files.write(folder.resolve("library"), new byte[length]);

        JniFiles.place(CONTENT, file);

        assertThat(file).hasBinaryContent(CONTENT);
        assertThat(folder.toFile().list()).containsExactly("library");
    }

    @Test
    void leavesTheRightContentAlone() throws IOException {
        Path file = Files.write(folder.resolve("library"), CONTENT);
        Files.setLastModifiedTime(file, FileTime.fromMillis(0));

        JniFiles.place(CONTENT, file);

        assertThat(Files.getLastModifiedTime(file).toMillis()).isZero();
    }

    @Test
    void refusesWhatDiffersAndCannotBeReplaced() throws IOException {
        Path file = Files.createDirectory(folder.resolve("library"));

        assertThatThrownBy(() -> JniFiles.place(CONTENT, file))
                .isInstanceOf(BackendUnavailableException.class)
                .hasMessageContaining(file + " differs")
                .hasMessageContaining("; delete it");
        assertThat(folder.toFile().list()).containsExactly("library");
    }
}
