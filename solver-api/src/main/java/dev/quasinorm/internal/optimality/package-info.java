/**
 * Tests of a point, wherever it came from: first and second order, moves of one entry, the duality gap and
 * separation. Depends on f and the penalty, and on no solver.
 */
@NullMarked
package dev.quasinorm.internal.optimality;

import org.jspecify.annotations.NullMarked;
