/**
 * The penalty and the bounds. The formula is in {@code Lp} alone, and algorithms never read its exponent.
 */
@NullMarked
package dev.quasinorm.internal.penalty;

import org.jspecify.annotations.NullMarked;
