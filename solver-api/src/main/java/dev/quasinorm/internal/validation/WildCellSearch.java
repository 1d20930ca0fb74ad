package dev.quasinorm.internal.validation;

import dev.quasinorm.internal.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Searches one feature for wild cells. Those lie further from the other values than these do from each other, and
 * further than the feature's own tail explains.
 *
 * @param rows the rows that count
 * @param count the number of stored values
 * @param places each one's place in {@code rows}. Beyond that it does not count
 */
record WildCellSearch(int feature, int[] rows, int count, int[] places, double[] values) {
    /** The most wild values on each side of a feature. */
    private static final int FEW = 5;

    /**
     * A repeated extreme value, such as a code for "missing", counts as one if it fills at most 1 / RARE of the rows.
     */
    private static final int RARE = 20;

    /** Fewer rows say too little about a feature's range. */
    private static final int LEAST_ROWS = 10;

    /** How many of the other cells' standard deviations a wild one lies from their mean, at least. */
    private static final double DEVIATIONS = 8;

    /** A wild cell has less than this chance under a power law that is fitted to the others' tail. */
    private static final double CHANCE = 0.005;

    private static final Tail DENSE = new Tail(0.15, 20);

    /** A feature that is mostly zero, such as the count of a word, comes in bursts and shows less of its tail. */
    private static final Tail SPARSE = new Tail(0.5, 100);

    /**
     * Bounds on a tail.
     *
     * @param leastIndex the least extreme-value index of its power law. Normal values have about 0.15
     * @param mostExcess the multiple of the others' range beyond which no tail explains a cell
     */
    private record Tail(double leastIndex, double mostExcess) {}

    /** Takes the feature's mean and standard deviation. */
    List<WildCells.Cell> find(double mean, double deviation) {
        int m = rows.length;
        int few = Math.min(FEW, 1 + m / RARE);
        // A quick screen: the least distance of a wild cell from the mean, allowing for its effect on the deviation.
        double most = Math.max(few, m / RARE);
        double least = deviation * Math.sqrt(Math.min(m / (most + 4), 1 / (most / m + 1 / (DEVIATIONS * DEVIATIONS))));
        if (m < LEAST_ROWS || !(deviation > 0) || !reaches(mean, least)) {
            return List.of();
        }
        double[] range = usualRange(extremes(-1, few + 1), extremes(1, few + 1));
        return (range[0] > 0 || range[1] < 0 ? withZeros() : this).beyond(range[0], range[1]);
    }

    private boolean counts(int k) {
        return places[k] < rows.length;
    }

    /** Tells whether a value lies beyond a distance from a centre. */
    private boolean reaches(double centre, double distance) {
        int stored = 0;
        for (int k = 0; k < count; k++) {
            if (counts(k)) {
                if (Math.abs(values[k] - centre) > distance) {
                    return true;
                }
                stored++;
            }
        }
        return stored < rows.length && Math.abs(centre) > distance;
    }

    /** Returns this search with the column's implicit zeros stored. */
    private WildCellSearch withZeros() {
        int[] counted = Vectors.where(count, this::counts);
        double[] all = Vectors.spread(Vectors.pick(values, counted), Vectors.pick(places, counted), rows.length);
        return new WildCellSearch(feature, rows, rows.length, Vectors.range(rows.length), all);
    }

    /** Returns the greatest few of the values times a sign, in falling order. Unstored zeros are among them. */
    private double[] extremes(int sign, int length) {
        double[] top = new double[length];
        Arrays.fill(top, Double.NEGATIVE_INFINITY);
        int zeros = rows.length;
        for (int k = 0; k < count; k++) {
            if (counts(k)) {
                insert(top, sign * values[k], 1);
                zeros--;
            }
        }
        insert(top, 0, zeros);
        return top[0] == top[1] ? withOutermostOnce(sign, top, zeros) : top;
    }

    private double[] withOutermostOnce(int sign, double[] top, int zeros) {
        double[] once = new double[top.length];
        Arrays.fill(once, 1, once.length, Double.NEGATIVE_INFINITY);
        once[0] = top[0];
        int ties = top[0] == 0 ? zeros : 0;
        for (int k = 0; k < count; k++) {
            boolean tied = sign * values[k] == top[0];
            ties += counts(k) && tied ? 1 : 0;
            insert(once, sign * values[k], counts(k) && !tied ? 1 : 0);
        }
        insert(once, 0, top[0] == 0 ? 0 : zeros);
        return ties <= rows.length / RARE ? once : top;
    }

    private static void insert(double[] top, double value, int times) {
        for (int time = 0; time < times && value > top[top.length - 1]; time++) {
            int k = top.length - 1;
            while (k > 0 && value > top[k - 1]) {
                top[k] = top[k - 1];
                k--;
            }
            top[k] = value;
        }
    }

    /** Grows the range of the inner values by the nearest outer one, as long as that at most doubles it. */
    private static double[] usualRange(double[] negatedLows, double[] highs) {
        int below = negatedLows.length - 1;
        int above = highs.length - 1;
        while (below > 0 || above > 0) {
            double down = below == 0 ? Double.POSITIVE_INFINITY : negatedLows[below - 1] - negatedLows[below];
            double up = above == 0 ? Double.POSITIVE_INFINITY : highs[above - 1] - highs[above];
            double width = highs[above] + negatedLows[below];
            if (width > 0 && Math.min(down, up) > width) {
                break;
            }
            if (down < up) {
                below--;
            } else if (above > 0) {
                above--;
            } else {
                break;
            }
        }
        return new double[] {0 - negatedLows[below], highs[above]};
    }

    /** Returns the wild cells among those outside the usual range. Any unstored zeros lie inside. */
    private List<WildCells.Cell> beyond(double low, double high) {
        int[] outside = Vectors.where(count, k -> counts(k) && (values[k] < low || values[k] > high));
        if (outside.length == 0) {
            return List.of();
        }
        double[] usual = Vectors.pick(
                values,
                Vectors.where(count, k -> counts(k) && values[k] != 0 && values[k] >= low && values[k] <= high));
        Moments rest = new Moments(rows.length - outside.length - usual.length, 0, 0);
        for (double value : usual) {
            rest = rest.plus(new Moments(1, value, 0));
        }
        double centre = rest.mean();
        double far = Math.max(DEVIATIONS, Math.sqrt(rows.length) / 2) * rest.deviation();
        Tail tail = 2 * usual.length < rows.length ? SPARSE : DENSE;
        double tailLimit = Math.max(high - centre, centre - low) * tailFactor(usual, centre, tail.leastIndex());
        return Arrays.stream(outside)
                .mapToObj(k -> new WildCells.Cell(feature, rows[places[k]], values[k], low, high))
                .filter(cell -> Math.abs(cell.value() - centre)
                        > (cell.excess() > tail.mostExcess() ? far : Math.max(far, tailLimit)))
                .toList();
    }

    /**
     * Returns the factor by which one more value may exceed the largest distance from the centre. Under a power law
     * with Hill's index g from the k largest, its logarithm exceeds t with the chance {@code (1 + t / (k g))^-k}.
     */
    private double tailFactor(double[] nonzeros, double centre, double leastIndex) {
        double[] distances = Arrays.stream(nonzeros)
                .map(value -> Math.abs(value - centre))
                .filter(distance -> distance > 0)
                .sorted()
                .toArray();
        int k = Math.min(distances.length - 1, (int) Math.sqrt(rows.length));
        if (k < 1) {
            return Double.POSITIVE_INFINITY;
        }
        int base = distances.length - 1 - k;
        double index = Arrays.stream(distances, base + 1, distances.length)
                        .map(distance -> Math.log(distance / distances[base]))
                        .sum()
                / k;
        return Math.exp(k * Math.max(leastIndex, index) * (Math.pow(CHANCE, -1.0 / k) - 1));
    }
}
