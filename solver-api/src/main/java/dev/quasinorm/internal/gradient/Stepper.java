package dev.quasinorm.internal.gradient;

import dev.quasinorm.spi.Backend;
import dev.quasinorm.spi.Surrogate;

/** Takes reweighted steps from a current point. Calls alternate: {@link #measure}, then {@link #advance}. */
public interface Stepper {
    /** Measures the current point, and sets the surrogate that the next step will use. */
    Evaluation measure(Surrogate surrogate);

    /** Takes one step. Returns false, staying in place, if no step lowers the surrogate objective. */
    boolean advance();

    /** Returns all n entries of the current point. */
    double[] point();

    /** Remembers the current point. */
    void keep();

    /** Returns all n entries of the point last remembered. */
    double[] kept();

    /**
     * The state of a point.
     *
     * @param loss f
     * @param stationarity the penalty, its surrogate and their residuals
     */
    record Evaluation(double loss, Backend.Stationarity stationarity) {
        /** Returns F. */
        public double objective() {
            return loss + stationarity.penalty();
        }

        /** Returns f plus the surrogate. */
        public double surrogateObjective() {
            return loss + stationarity.surrogate();
        }
    }
}
