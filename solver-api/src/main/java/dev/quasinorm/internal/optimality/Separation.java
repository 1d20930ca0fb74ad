package dev.quasinorm.internal.optimality;

import dev.quasinorm.internal.loss.LinearPredictor;
import dev.quasinorm.internal.loss.LossScale;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Monitor;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Recognises a point from which the whole loss falls to zero, so that nothing is left to solve: classes that are
 * separated, or counts that are all zero. {@link SeparatedRows} finds the cases in which only a part of it does.
 */
public final class Separation {

    /** Fitted to separable classes, the loss falls far below this share of its value at zero. */
    private static final double VANISHED = 1e-3;

    private Separation() {}

    /**
     * Tells, with a notice, whether a point on some entries proves that the loss falls to zero along unpenalised ones.
     */
    public static boolean check(LossScale f, Regularizer penalty, int[] entries, Point point, Monitor monitor) {
        if (!(f instanceof LinearPredictor model
                && model.function().mayLackMinimum()
                && point.value() < VANISHED * f.magnitude())) {
            return false;
        }
        LossFunction function = model.function();
        double[] free = new double[entries.length];
        Arrays.setAll(
                free,
                k -> penalty.weight(entries[k]) == 0 && model.ridge().curvature(entries[k]) == 0 ? point.x()[k] : 0);
        if (Vectors.support(free).length == 0) {
            return false;
        }
        double[] z = model.predict(entries, free);
        boolean separates = IntStream.range(0, function.targets().length)
                .allMatch(i -> function.weight(i) == 0 || function.tendsToZero(z, i));
        if (separates) {
            monitor.notice(
                    function.isOfCounts()
                            ? "every count is zero, so the loss has no minimum"
                            : "the unpenalised columns separate the classes, so the loss has no minimum; "
                                    + "penalise them");
        }
        return separates;
    }
}
