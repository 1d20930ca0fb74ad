package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.math.Point;
import java.util.Optional;

/** One way to guess a support. */
@FunctionalInterface
public interface Initializer {
    /** Returns a point to descend from, or nothing if the best point so far does not justify the work. */
    Optional<double[]> propose(Point best);
}
