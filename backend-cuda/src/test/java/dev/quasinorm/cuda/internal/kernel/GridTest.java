package dev.quasinorm.cuda.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GridTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            tall,          2000000, 40,      32, 5,    204, 256
            one column,    2000000, 1,       32, 1,    3907, 32
            wide,          40,      2000000, 8,  1024, 1,   256
            one row,       1,       1000,    1,  4,    1,   256
            square,        10000,   10000,   32, 1024, 1,   256
            small square,  1000,    1000,    32, 125,  1,   256
            """)
    void longColumnsAreSplitOverBlocksAndShortOnesShareAWarp(
            String shape, int rows, int columns, int team, int blocks, int layers, int threads) {
        assertThat(Grid.denseTeam(rows)).as(shape).isEqualTo(team);
        assertThat(Grid.byColumn(columns, rows, team)).isEqualTo(new Grid(blocks, layers, threads));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({"tall, 2000000, 40, 1", "wide, 40, 2000000, 6553", "square, 10000, 10000, 26", "narrow, 100, 64, 1"})
    void rowsAreSlicedUntilTheyFillTheGrid(String shape, int rows, int columns, int slices) {
        assertThat(Grid.rowSlices(rows, columns)).as(shape).isEqualTo(slices);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            a tall Gram matrix,    200000, 40,      40,  1,      655
            a square Gram matrix,  2000,   2000,    2000, 1024,  1
            a tall batch,          20000,  40,      300, 5,      79
            a wide batch,          40,     2000000, 4,   31250,  1
            a square batch,        10000,  10000,   300, 785,    1
            """)
    void fewTilesAreSplitByRows(String shape, int rows, int columns, int count, int blocks, int layers) {
        assertThat(Grid.byTile(rows, columns, count)).as(shape).isEqualTo(new Grid(blocks, layers, 256));
    }

    @Test
    void everyShapeKeepsToTheDevicesLimitsAndToTheRoomForPartialSums() {
        int[] sizes = {1, 2, 31, 65, 1025, 2081, 65_537, 262_145, 1 << 24, Integer.MAX_VALUE};
        for (int rows : sizes) {
            for (int columns : sizes) {
                int slices = Grid.rowSlices(rows, columns);
                assertThat((long) rows * slices).isLessThanOrEqualTo(Math.max(rows, Grid.CAPACITY));
                assertThat(slices).isBetween(1, Math.max(1, columns / 2));
                assertFits(Grid.byColumn(columns, rows, Grid.denseTeam(rows)), 4L * columns);
                assertFits(Grid.byTile(rows, columns, 2), 2L * columns);
                assertFits(Grid.byTile(rows, columns, 300), 300L * columns);
            }
        }
    }

    private static void assertFits(Grid grid, long results) {
        assertThat(grid.layers()).isBetween(1, 65_535);
        assertThat(results * grid.layers()).isLessThanOrEqualTo(Math.max(results, Grid.MAX_PARTIALS));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            no entries,                        10,       0,        0,       1
            even columns,                      1000,     5000,     20,      4
            long columns,                      1000,     900000,   1000,    32
            an intercept,                      100000,   300000,   100000,  32
            a somewhat longer column,          1000,     1500,     100,     8
            a long column among very many,     50000000, 60000000, 2000,    1
            a very long column among as many,  50000000, 60000000, 9000000, 32
            """)
    void aTeamWidensOnlyForAColumnThatWouldHoldUpTheRest(
            String shape, int columns, int entries, int longest, int team) {
        assertThat(Grid.sparseTeam(columns, entries, longest)).as(shape).isEqualTo(team);
    }
}
