package dev.quasinorm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Tile;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrecisionTest extends FileFixtures {
    private Tile tile(Path file, Precision precision) {
        return ((DenseMatrix) MatrixFiles.readMatrix(file, precision, notices::add))
                .tiles()
                .get(0);
    }

    @ParameterizedTest
    @CsvSource({
        "f4,AS_STORED,true,true",
        "f4,SINGLE,true,true",
        "f4,DOUBLE,false,false",
        "f8,AS_STORED,false,true",
        "f8,SINGLE,true,false",
        "f8,DOUBLE,false,true"
    })
    void mapsAnArrayUnlessItMustBeConverted(String type, Precision precision, boolean single, boolean mapped)
            throws IOException {
        byte[] data = type.equals("f4") ? Binaries.floats(1, 2.5f) : Binaries.doubles(1, 2.5);
        Tile tile = tile(file(npy(1, "'<" + type + "'", false, "(1, 2)", data)), precision);
        assertThat(tile.isSingle()).isEqualTo(single);
        assertThat(tile.entries().isReadOnly()).isEqualTo(mapped);
        assertThat(tile.isNative()).isTrue();
        assertThat(tile.entry(1)).isEqualTo(2.5);
    }

    @Test
    void roundsTextToSingleAndRefusesOverflow() throws IOException {
        assertThat(tile(file("0.1\n"), Precision.SINGLE).entry(0)).isEqualTo((double) 0.1f);
        for (Path file : List.of(
                file("1e39\n"),
                file(npy(false, "(1,)", 1e39)),
                file("%%MatrixMarket matrix array real general\n1 1\n1e39\n"))) {
            assertThatThrownBy(() -> tile(file, Precision.SINGLE)).hasMessageContaining("too large for single");
        }
    }

    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void keepsAMappedMatrixWhenItsFileIsReplaced() throws IOException {
        Path file = file("A.npy", npy(false, "(1, 2)", 1, 2));
        Matrix matrix = MatrixFiles.readMatrix(file);
        MatrixFiles.writeVector(file, new double[] {9});
        assertThat(entries(matrix)).isDeepEqualTo(new double[][] {{1, 2}});
    }

    /** The file is one hole, so it takes no room. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void mapsMoreEntriesThanAnIntCanCountWithoutScanningThem() throws IOException {
        Path file = file(npy(1, "'<f4'", true, "(5000, 500000)", Binaries.floats(Float.NaN)));
        try (RandomAccessFile out = new RandomAccessFile(file.toFile(), "rw")) {
            out.seek(out.length() + 4 * (5000L * 500_000 - 2));
            out.write(Binaries.floats(7));
        }
        Matrix matrix = MatrixFiles.readMatrix(file);
        assertThat(matrix.get(0, 0)).isNaN();
        assertThat(matrix.get(4999, 499_999)).isEqualTo(7);
    }
}
