package dev.quasinorm.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.VectorFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ComplexWritingTest extends FileFixtures {
    private static final double[][] COLUMNS = {{1, 2, 3, 4}, {5, 6, 7, -8}};

    @ParameterizedTest
    @ValueSource(strings = {"x.npy", "x.MTX"})
    void everyFiniteValueReadsBackBitForBit(String name) throws IOException {
        Path file = folder.resolve(name);
        MatrixFiles.writeComplexVector(file, new double[] {0.1, -0.0, Double.MIN_VALUE, -Double.MAX_VALUE});
        ComplexColumns read = MatrixFiles.readComplexColumns(file, notices::add);
        assertThat(read.real()).containsExactly(new double[] {0.1, Double.MIN_VALUE});
        assertThat(read.imaginary().orElseThrow()).containsExactly(new double[] {-0.0, -Double.MAX_VALUE});
    }

    @Test
    void writesOneColumnFlatAndSeveralInFortranOrder() throws IOException {
        Path file = folder.resolve("x.npy");
        MatrixFiles.writeComplexVector(file, COLUMNS[0]);
        assertThat(Files.readString(file, ISO_8859_1))
                .contains("{'descr': '<c16', 'fortran_order': False, 'shape': (2,), }");
        VectorFile.at(file).write(COLUMNS, false, true);
        assertThat(Files.readString(file, ISO_8859_1))
                .contains("{'descr': '<c16', 'fortran_order': True, 'shape': (2, 2), }");
        assertThat(Files.readAllBytes(file)).hasSize(128 + 64).endsWith(Binaries.doubles(1, 2, 3, 4, 5, 6, 7, -8));
    }

    @Test
    void writesMatrixMarketColumnAfterColumn() throws IOException {
        Path file = folder.resolve("x.mtx");
        VectorFile.at(file).write(COLUMNS, false, true);
        assertThat(file)
                .hasContent("%%MatrixMarket matrix array complex general\n2 2\n1.0 2.0\n3.0 4.0\n5.0 6.0\n7.0 -8.0\n");
    }

    @Test
    void refusesCsvBeforeWriting() {
        Path file = folder.resolve("x.csv");
        assertThatThrownBy(VectorFile.at(file)::requireComplex)
                .isInstanceOf(InvalidInputException.class)
                .hasMessage(file + ": CSV cannot hold complex numbers; use a name that ends in .npy or .mtx");
        assertThatThrownBy(() -> MatrixFiles.writeComplexVector(file, COLUMNS[0]))
                .isInstanceOf(InvalidInputException.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void refusesColumnsThatAreAbsentUnequalOrOdd() {
        VectorFile file = VectorFile.at(folder.resolve("x.npy"));
        assertThatThrownBy(() -> file.write(new double[0][], false, true)).hasMessageContaining("one or more");
        assertThatThrownBy(() -> file.write(new double[][] {{1, 2}, {1, 2, 3, 4}}, false, true))
                .hasMessageContaining("same length");
        assertThatThrownBy(() -> MatrixFiles.writeComplexVector(folder.resolve("x.npy"), new double[] {1, 2, 3}))
                .hasMessageContaining("odd length 3");
        assertThat(folder).isEmptyDirectory();
    }
}
