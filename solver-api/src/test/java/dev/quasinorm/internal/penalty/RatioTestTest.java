package dev.quasinorm.internal.penalty;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RatioTestTest {
    private static RatioTest step(Bounds bounds, double longest, double[] x, double[] direction) {
        return RatioTest.of(x.length, longest, j -> bounds.stepToBound(j, x[j], direction[j]));
    }

    @Test
    void theFirstEntryToMeetItsBoundEndsTheStep() {
        assertThat(step(new Bounds(3), 10, new double[] {4, 1, 1, 1}, new double[] {-1, -0.5, 2, -8}))
                .isEqualTo(new RatioTest(2, 1));
    }

    @Test
    void aShortStepAndAStepAwayFromTheBoundsAreNotBlocked() {
        assertThat(step(new Bounds(1), 0.5, new double[] {1}, new double[] {-1}))
                .isEqualTo(new RatioTest(0.5, -1));
        assertThat(step(new Bounds(2), Double.POSITIVE_INFINITY, new double[] {0, 0}, new double[] {1, 0})
                        .isBlocked())
                .isFalse();
    }

    @Test
    void anEntryOnItsBoundBlocksAStepOutwardAtOnce() {
        RatioTest test = step(new Bounds(1), 1, new double[] {0}, new double[] {-1});

        assertThat(test.length()).isZero();
        assertThat(test.blocker()).isZero();
    }
}
