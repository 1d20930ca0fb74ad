package dev.quasinorm.cpu.internal.blas;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import dev.quasinorm.cpu.internal.runtime.NativeMemory;
import dev.quasinorm.data.DenseMatrix;
import dev.quasinorm.data.Order;
import dev.quasinorm.data.Tile;
import dev.quasinorm.spi.HostMatrix;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.jspecify.annotations.Nullable;

/** Gram matrices of dense columns, by {@code syrk} and {@code gemm}. */
public final class DenseGram {
    /** The rows copied at a time: enough for {@code syrk} to run at full speed. */
    private static final int BAND = 256;

    private DenseGram() {}

    /** Writes the lower triangle of {@code B' B} from a row on, for columns that lie side by side. */
    public static void write(DoublePointer block, int rows, int columns, int firstRow, HostMatrix gram) {
        add(block, rows, firstRow, 0, gram.corner(columns, columns));
    }

    /**
     * Writes the lower triangle of {@code B' diag(w) B} from a row on, for any columns of a matrix, a band of rows at a
     * time.
     */
    public static void write(
            NativeMemory memory,
            DenseMatrix matrix,
            int[] columns,
            @Nullable DoubleBuffer weights,
            int firstRow,
            HostMatrix gram) {
        try (NativeMemory.Chunk band = memory.allocateUnset((long) Math.min(BAND, matrix.rows()) * columns.length)) {
            for (int first = 0; first < matrix.rows(); first += BAND) {
                int top = first;
                double[] roots = new double[Math.min(BAND, matrix.rows() - top)];
                Arrays.setAll(roots, i -> weights == null ? 1 : Math.sqrt(weights.get(top + i)));
                DoubleBuffer target = band.window(0, roots.length * columns.length);
                for (Tile tile : matrix.tiles()) {
                    scaleRows(tile, columns, top, roots, target);
                }
                add(
                        band.pointer(),
                        roots.length,
                        firstRow,
                        top == 0 ? 0 : 1,
                        gram.corner(columns.length, columns.length));
            }
        }
    }

    /** Copies a tile's share of the band that starts at row {@code top}, each row times the root of its weight. */
    private static void scaleRows(Tile tile, int[] columns, int top, double[] roots, DoubleBuffer band) {
        int from = Math.max(0, tile.firstRow() - top);
        int to = Math.min(roots.length, tile.firstRow() + tile.rows() - top);
        int down = tile.order() == Order.ROW_MAJOR ? tile.columns() : 1;
        int across = tile.order() == Order.ROW_MAJOR ? 1 : tile.rows();
        for (int k = 0; k < columns.length && from < to; k++) {
            int j = columns[k] - tile.firstColumn();
            if (j >= 0 && j < tile.columns()) {
                int index = j * across + (top + from - tile.firstRow()) * down;
                for (int i = from; i < to; i++, index += down) {
                    band.put(k * roots.length + i, roots[i] * tile.entry(index));
                }
            }
        }
    }

    /** Adds a band's products to the rows from the first on, which are multiplied by {@code keep}, zero or one. */
    private static void add(DoublePointer band, int height, int firstRow, double keep, HostMatrix gram) {
        int order = gram.rows();
        int fresh = order - firstRow;
        if (fresh == 0) {
            return;
        }
        HostMatrix beside = gram.view(firstRow, 0, fresh, firstRow);
        HostMatrix corner = gram.view(firstRow, firstRow, fresh, fresh);
        if (fresh * (firstRow + 0.5 * fresh) * height <= OneThread.SMALL) {
            double[] zeros = new double[fresh];
            for (int j = 0; j < order && keep == 0; j++) {
                gram.view(firstRow, 0, fresh, order).writeColumn(j, zeros);
            }
            DoubleBuffer entries =
                    new DoublePointer(band).capacity((long) height * order).asBuffer();
            HostMatrix all = new HostMatrix(entries, 0, height, order, height);
            HostMatrix last = all.view(0, firstRow, height, fresh);
            OneThread.addProduct(last, true, all.corner(height, firstRow), beside);
            OneThread.addGram(1, last, corner);
            return;
        }
        DoublePointer last = new DoublePointer(band).getPointer((long) height * firstRow);
        if (firstRow > 0) {
            cblas_dgemm(
                    CblasColMajor,
                    CblasTrans,
                    CblasNoTrans,
                    fresh,
                    firstRow,
                    height,
                    1,
                    last,
                    height,
                    band,
                    height,
                    keep,
                    new DoublePointer(OpenBlasAlgebra.start(beside)),
                    gram.stride());
        }
        cblas_dsyrk(
                CblasColMajor,
                CblasLower,
                CblasTrans,
                fresh,
                height,
                1,
                last,
                height,
                keep,
                new DoublePointer(OpenBlasAlgebra.start(corner)),
                gram.stride());
    }
}
