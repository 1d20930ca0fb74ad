package dev.quasinorm.operators.internal.transform;

import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.loops.LineTransform;
import dev.quasinorm.operators.internal.loops.ReusableLoop;
import dev.quasinorm.operators.internal.loops.Strides;

/** Transforms an image along one axis after the other. */
final class SeparableTransform {
    private SeparableTransform() {}

    /** Plans a transform of the rows, and then one of the columns, if they have more than one entry. */
    static Multiplier plan(Strides rows, Strides columns, int threads, AxisPlanner planner) {
        ReusableLoop across = LineTransform.over(rows, rows, threads, own -> planner.plan(rows.length(), own));
        if (columns.length() == 1) {
            return across::run;
        }
        ReusableLoop down = LineTransform.over(columns, columns, threads, own -> planner.plan(columns.length(), own));
        return (input, output) -> {
            across.run(input, output);
            down.run(output, output);
        };
    }

    /** Plans the transform of lines of a length. */
    @FunctionalInterface
    interface AxisPlanner {
        LineTransform plan(int length, int threads);
    }
}
