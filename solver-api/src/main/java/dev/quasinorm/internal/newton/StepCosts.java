package dev.quasinorm.internal.newton;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.matrix.ColumnCosts;

/** About how long the parts of a step on a working set take, in nanoseconds. */
record StepCosts(ColumnCosts columns, int width, int size) {
    /** The time that the loss takes for a prediction, and a factorisation for each multiplication. */
    private static final double ROW_COST = 3;

    private static final double FACTOR_COST = 0.1;

    /** The steps for which a Hessian is usually kept. */
    private static final int KEPT = 8;

    StepCosts(LinearPredictor f, int[] entries) {
        this(f.costs(entries), f.function().width(), entries.length);
    }

    /** Returns the time of an evaluation, or of a product with the Hessian. */
    private double pass() {
        return width * (ROW_COST * columns.rows() + 2 * columns.product());
    }

    /** Returns the time to form the Hessian. The multinomial loss needs a Gram matrix for each pair of classes. */
    private double hessian() {
        double grams = Math.max(1, width * (width - 1.0) / 2);
        return grams * (ROW_COST * columns.rows() + columns.gram());
    }

    private double square() {
        return (double) size * size;
    }

    private double factor() {
        return square() * (2 + FACTOR_COST * size / 6);
    }

    /** Returns how many steps take as long as a fresh Hessian. With groups, each step factors it anew. */
    double stepsForHessian(boolean grouped) {
        return grouped ? hessian() / (pass() + factor()) : (hessian() + factor()) / (pass() + square());
    }

    /** Returns the cost of a factored step on groups, with its share of forming the Hessian, in Hessian products. */
    double productsForFactor() {
        return (2 * factor() + hessian() / KEPT) / pass();
    }
}
