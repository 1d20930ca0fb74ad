package dev.quasinorm.internal.path;

import dev.quasinorm.internal.runtime.Stop;
import java.util.List;

/**
 * A path's point at one lambda, by its nonzero entries.
 *
 * @param loss f there, with any ridge term
 * @param penalty the penalty there
 */
public record Iterate(
        double lambda, int[] entries, double[] values, double loss, double penalty, Stop stop, List<String> notices) {}
