package dev.quasinorm.cuda.internal.kernel;

/**
 * The shape of a launch. It depends on the shape of the data alone, so sums are added in the same order on every GPU.
 *
 * @param blocks the blocks that share out the entries of the result
 * @param layers the blocks that share each entry's sum
 * @param threads the threads of a block: whole warps
 */
public record Grid(int blocks, int layers, int threads) {
    /** Enough to occupy a GPU of 128 multiprocessors. Threads stride over whatever lies beyond. */
    public static final int MAX_BLOCKS = 1024;

    private static final int WARP = 32;

    /** The kernels' {@code kMaxThreads}. */
    private static final int MAX_THREADS = 256;

    /** The threads of the largest grid. */
    public static final int CAPACITY = MAX_BLOCKS * MAX_THREADS;

    /** The most partial sums that the layers of one launch leave. */
    public static final int MAX_PARTIALS = 1 << 20;

    /** The kernels' {@code kTileWidth}. */
    private static final int TILE_WIDTH = 64;

    /** The kernels' {@code kTileDepth}. */
    private static final int TILE_DEPTH = 16;

    /** The kernels' {@code kUnroll}. */
    private static final int UNROLL = 4;

    /** A sum of no more steps than this stays whole, since adding up its slices takes another launch. */
    private static final int UNSPLIT_STEPS = 64;

    /** About the fewest steps in a slice of a sum, so that writing the slices costs little beside reading the terms. */
    private static final int SLICE_STEPS = 16;

    /** A generous estimate of what a pass over short sparse columns costs, in steps down a long one. */
    private static final int STEPS_PER_PASS = 16;

    /** Returns the grid for a vector. An empty one still gets a warp, which writes a reduction's zeros. */
    public static Grid over(int length) {
        return new Grid(Math.min(MAX_BLOCKS, covering(length, MAX_THREADS)), 1, threads(length));
    }

    /** Returns into how many slices to cut the sum along each row of a dense matrix. A thread takes each. */
    public static int rowSlices(int rows, int columns) {
        return slices(columns, CAPACITY / rows);
    }

    /** Returns the grid in which a team takes each column, and long columns that are too few to fill it are split. */
    public static Grid byColumn(int columns, int meanLength, int team) {
        int lanes = (int) Math.min(CAPACITY, (long) columns * team);
        Grid layer = over(lanes);
        return new Grid(layer.blocks, slices(meanLength / team, CAPACITY / lanes), layer.threads);
    }

    /** Returns the grid for {@code A' B}, where B has {@code count} columns: a block for each tile of the result. */
    public static Grid byTile(int rows, int columns, int count) {
        int tiles = Math.multiplyExact(covering(columns, TILE_WIDTH), covering(count, TILE_WIDTH));
        int most = Math.min(MAX_BLOCKS / tiles, MAX_PARTIALS / columns / count);
        return new Grid(tiles, slices(covering(rows, TILE_DEPTH), most), MAX_THREADS);
    }

    private static int slices(int steps, int most) {
        return steps <= UNSPLIT_STEPS ? 1 : Math.max(1, Math.min(most, covering(steps, SLICE_STEPS)));
    }

    /** Returns how many lanes share a dense column: a power of two, up to a warp, that leaves each an unrolled step. */
    public static int denseTeam(int rows) {
        return Integer.highestOneBit(Math.max(1, Math.min(WARP, rows / UNROLL)));
    }

    /**
     * Returns how many lanes share a sparse column: a power of two, up to a warp.
     *
     * <p>It starts at the largest that a mean column fills. Doubling it halves the steps down the longest column and
     * doubles the grid's passes over the columns, so it doubles only while the steps far outnumber the passes.
     */
    public static int sparseTeam(int columns, int entries, int longest) {
        int team = Integer.highestOneBit(Math.max(1, Math.min(WARP, entries / columns)));
        while (team < WARP && longest / team > STEPS_PER_PASS * covering(columns, CAPACITY / team)) {
            team *= 2;
        }
        return team;
    }

    /** Returns how many groups of the given size it takes to hold {@code count} things, and at least one. */
    static int covering(int count, int size) {
        return (count - 1) / size + 1;
    }

    private static int threads(int length) {
        return covering(Math.min(length, MAX_THREADS), WARP) * WARP;
    }
}
