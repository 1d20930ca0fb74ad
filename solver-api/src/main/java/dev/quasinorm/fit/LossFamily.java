package dev.quasinorm.fit;

import dev.quasinorm.Loss;

/** What a loss says about the target: which classes it may have, and what a score stands for. */
enum LossFamily {
    /** The squared and Huber losses, whose score is the target itself. Two classes are fitted as -1 and 1. */
    LINEAR,
    /** The logistic loss, for two classes or proportions. */
    BINOMIAL,
    /** The squared hinge loss, whose score is a margin between two classes. */
    MARGIN,
    POISSON,
    MULTINOMIAL;

    static LossFamily of(Loss loss) {
        return switch (loss.name()) {
            case "logistic" -> BINOMIAL;
            case "squared-hinge" -> MARGIN;
            case "poisson" -> POISSON;
            case "multinomial" -> MULTINOMIAL;
            default -> LINEAR;
        };
    }

    /** Tells whether the target may have so many classes, where a regression has none. */
    boolean takes(int classes) {
        return switch (this) {
            case LINEAR, BINOMIAL -> classes == 0 || classes == 2;
            case MARGIN -> classes == 2;
            case POISSON -> classes == 0;
            case MULTINOMIAL -> classes >= 2;
        };
    }

    int outputs(int classes) {
        return this == MULTINOMIAL ? classes : 1;
    }

    /** Returns the expected target at a score. */
    double mean(double score) {
        return switch (this) {
            case BINOMIAL -> 1 / (1 + Math.exp(-score));
            case POISSON -> Math.exp(score);
            default -> score;
        };
    }
}
