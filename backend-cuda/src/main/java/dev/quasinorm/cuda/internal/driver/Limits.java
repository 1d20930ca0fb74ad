package dev.quasinorm.cuda.internal.driver;

/**
 * The sizes at which work is cut into pieces. Tests shrink them, so that small matrices have seams too.
 *
 * @param pieceBytes the most that one upload carries; a multiple of 8
 * @param panelEntries the most entries of a matrix in one call of cuBLAS, unless a single column has more
 * @param bandEntries the most entries in a passing copy of part of a matrix, unless a single row or column has more
 */
public record Limits(int pieceBytes, int panelEntries, int bandEntries) {
    /** A piece hides the cost of its call, and a panel stays well below 2^31 entries, where gemv has overflowed. */
    public static final Limits STANDARD = new Limits(4 << 20, 1 << 30, 1 << 23);
}
