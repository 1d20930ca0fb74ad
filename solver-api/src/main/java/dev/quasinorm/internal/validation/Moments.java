package dev.quasinorm.internal.validation;

/**
 * The weighted moments of some numbers.
 *
 * @param weight the sum of the weights
 * @param squares the weighted sum of squared distances from the mean
 */
record Moments(double weight, double mean, double squares) {
    static final Moments NONE = new Moments(0, 0, 0);

    /** Merges the moments of two sets, by the formula of Chan, Golub and LeVeque, which avoids cancellation. */
    Moments plus(Moments other) {
        if (weight == 0 || other.weight == 0) {
            return weight == 0 ? other : this;
        }
        double share = other.weight / (weight + other.weight);
        double distance = other.mean - mean;
        return new Moments(
                weight + other.weight,
                mean + share * distance,
                squares + other.squares + weight * share * distance * distance);
    }

    /** Returns the standard deviation, with the divisor n as in glmnet. */
    double deviation() {
        return Math.sqrt(squares / weight);
    }
}
