/** Scalar functions that the algorithms and the backend interface share. Depends on nothing. */
@NullMarked
package dev.quasinorm.internal.math;

import org.jspecify.annotations.NullMarked;
