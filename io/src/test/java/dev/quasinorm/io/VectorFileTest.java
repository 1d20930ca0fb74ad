package dev.quasinorm.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VectorFileTest extends FileFixtures {
    @ParameterizedTest
    @ValueSource(strings = {"x.npy", "x.csv", "x.mtx", "X.NPY", "x.Csv"})
    void roundTripsEveryBit(String name) throws IOException {
        double[] values = new Random(1)
                .longs(5000)
                .mapToDouble(Double::longBitsToDouble)
                .filter(Double::isFinite)
                .toArray();
        System.arraycopy(new double[] {0, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE, 2e23}, 0, values, 0, 5);
        MatrixFiles.writeVector(folder.resolve(name), values);
        assertThat(Arrays.mismatch(MatrixFiles.readVector(folder.resolve(name), notices::add), values))
                .isEqualTo(-1);
        assertThat(notices).isEmpty();
    }

    @Test
    void writesTheFormatThatTheNameAsksFor() throws IOException {
        assertThat(written("x.csv")).isEqualTo("0.0\n1.5\n");
        assertThat(written("x.mtx")).isEqualTo("%%MatrixMarket matrix array real general\n2 1\n0.0\n1.5\n");
        assertThat(written("x.npy"))
                .startsWith("\223NUMPY\1\0v\0{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }")
                .hasSize(128 + 16);
    }

    private String written(String name) throws IOException {
        MatrixFiles.writeVector(folder.resolve(name), new double[] {0, 1.5});
        return Files.readString(folder.resolve(name), ISO_8859_1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x.npy", "x.csv", "x.mtx"})
    void writesSeveralVectorsSideBySide(String name) throws IOException {
        VectorFile.at(folder.resolve(name)).write(new double[][] {{1, 2, 3}, {4, 5, 6.5}}, false, false);
        assertThat(read(folder.resolve(name))).isDeepEqualTo(new double[][] {{1, 4}, {2, 5}, {3, 6.5}});
        assertThatThrownBy(() -> VectorFile.at(folder.resolve(name)).write(new double[][] {{1}, {2, 3}}, false, false))
                .hasMessageContaining("same length");
    }

    @Test
    void refusesANameThatTellsNoFormat() {
        assertThatThrownBy(() -> VectorFile.at(folder.resolve("x.txt")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(".npy, .csv or .mtx");
    }

    @Test
    void readsAVectorOrElseSeveralColumns() throws IOException {
        assertThat(MatrixFiles.readColumns(file("1,05\n2,5\n"), notices::add))
                .containsExactly(new double[] {1.05, 2.5});
        assertThat(MatrixFiles.readColumns(file("1,2,3\n"), notices::add)).containsExactly(new double[] {1, 2, 3});
        assertThat(MatrixFiles.readColumns(file("1,3\n2,4\n"), notices::add))
                .containsExactly(new double[] {1, 2}, new double[] {3, 4});
    }
}
