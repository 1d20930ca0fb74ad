package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Keeps rows with equal features in one fold, where that is sound. A copy of a held-out row in the training set rewards
 * overfitting if their targets agree, and penalises every model if they differ. But categorical data repeat rows by
 * chance, and holding out a whole level would test a model on a level that it has never seen.
 *
 * <p>The features that some rows share are a <em>pattern</em>.
 */
public final class EqualRows {
    /** The share of the repeated rows that must fit a cause, such as exact copies, for the table to be assigned it. */
    private static final double MOST = 0.9;

    /** A set of copies stays together up to this share of the rows. */
    private static final double COPIES_SHARE = 0.1;

    /** Equal rows with different targets, which may be independent, stay together up to this share of the rows. */
    private static final double REPLICATES_SHARE = 0.05;

    /** Up to so many rows are a repeated measurement, and more are a level of a category. */
    private static final int FEW_ROWS = 4;

    /** With fewer patterns than this, a held-out one cannot be predicted from the others. */
    private static final int FEW_PATTERNS = 10;

    private final RowPatterns reader;
    private final int features;
    private final int[] patterns;
    private final int[] sizes;
    private final int repeated;

    /** A label for each row. Rows with one label are one observation, and always share a fold. */
    private final int[] observations;

    private final Cause kind;

    /** Why a table has equal rows. */
    private enum Cause {
        /** They have equal targets too. */
        COPIES,
        /** Each stands for one outcome of its pattern, and its weight says how often that came. */
        FREQUENCIES,
        /** The pattern was observed several times. */
        REPLICATES
    }

    /** Takes the target of each row of the table. */
    public EqualRows(SampleTable table, double[] targets, RowPatterns reader) {
        this.reader = reader;
        features = table.features().columns();
        patterns = DenseLabels.of(reader.digests());
        sizes = DenseLabels.sizes(patterns);
        int[] among = Vectors.where(patterns.length, k -> sizes[patterns[k]] > 1);
        repeated = among.length;
        if (repeated == 0) {
            kind = Cause.COPIES;
            observations = patterns;
            return;
        }
        int[] rows = table.rows();
        int[] outcomes = DenseLabels.of(Arrays.stream(rows)
                .mapToLong(i -> Double.doubleToLongBits(targets[i] + 0.0))
                .toArray());
        int[] pairs = DenseLabels.of(patterns, outcomes);
        int[] alike = Vectors.pick(DenseLabels.sizes(pairs), pairs);
        boolean copies =
                Arrays.stream(among).filter(k -> alike[k] == sizes[patterns[k]]).count() >= MOST * repeated;
        boolean counted = !copies
                && Arrays.stream(rows).anyMatch(i -> table.weights()[i] != table.weights()[rows[0]])
                && DenseLabels.sizes(outcomes).length <= rows.length / 2;
        boolean once = Arrays.stream(among).filter(k -> alike[k] == 1).count() >= MOST * repeated;
        kind = copies ? Cause.COPIES : counted && once ? Cause.FREQUENCIES : Cause.REPLICATES;
        // A pattern's second row of successes belongs with its second row of failures.
        observations = counted ? DenseLabels.of(patterns, DenseLabels.occurrences(pairs)) : Vectors.range(rows.length);
    }

    /**
     * Tells whether the weights count outcomes of patterns that cannot be predicted from each other, such as the levels
     * of one category. Then only a part of each count can be held out.
     */
    public boolean needsPartsOfRows() {
        return kind == Cause.FREQUENCIES
                && mayBeLevels()
                && (sizes.length < FEW_PATTERNS || 2 * reader.confined(patterns) > sizes.length);
    }

    /** Tells whether the features may be category indicators, of which there are at most about two for each pattern. */
    private boolean mayBeLevels() {
        return features <= 2 * sizes.length;
    }

    /** Returns the fold of each row that counts. */
    public int[] deal(FoldDealer dealer, Consumer<String> notices) {
        int[] loose = DenseLabels.sizes(observations).length < 3 ? Vectors.range(patterns.length) : observations;
        double most = largestUnit();
        int[] tight = DenseLabels.of(IntStream.range(0, patterns.length)
                .mapToLong(k -> sizes[patterns[k]] <= most ? patterns[k] : -1 - loose[k])
                .toArray());
        int[] units = DenseLabels.sizes(tight).length < 3 || hidesLevels(dealer, loose, tight) ? loose : tight;
        int followers = units.length - DenseLabels.sizes(units).length;
        if (followers > 0) {
            notices.accept((followers == 1 ? "1 row repeats" : followers + " rows repeat")
                    + " the features of an earlier one, and so "
                    + (followers == 1 ? "shares" : "share") + " its fold");
        }
        if (needsPartsOfRows()) {
            notices.accept("the weights seem to count the outcomes of settings that cannot be judged by each other,"
                    + " so the choice is rough; give each observation its own row");
        }
        return dealer.deal(units);
    }

    /** Returns the most rows of a pattern that stay together. */
    private double largestUnit() {
        double share = switch (kind) {
            case COPIES -> COPIES_SHARE;
            case REPLICATES -> REPLICATES_SHARE;
            case FREQUENCIES -> 1;
        };
        return Math.max(share * patterns.length, isWide() ? FEW_ROWS : 0);
    }

    /** Tells whether there are more than enough features to learn every pattern by heart. */
    private boolean isWide() {
        return features > sizes.length + 1;
    }

    /**
     * Tells whether larger units would keep the levels of a category out of the training sets that are tested on them.
     */
    private boolean hidesLevels(FoldDealer dealer, int[] loose, int[] tight) {
        // If most rows are unique, a difference in the count below comes only from the random assignment.
        if (kind == Cause.FREQUENCIES || 2 * repeated < patterns.length || !mayBeLevels()) {
            return false;
        }
        int hidden = reader.confined(dealer.deal(tight)) - reader.confined(dealer.deal(loose));
        boolean mostly = 2L * hidden
                > Arrays.stream(DenseLabels.sizes(tight))
                        .filter(size -> size > 1)
                        .count();
        return kind == Cause.COPIES
                ? mostly && patterns.length > FEW_ROWS * sizes.length
                : mostly || (hidden > 0 && !isWide());
    }
}
