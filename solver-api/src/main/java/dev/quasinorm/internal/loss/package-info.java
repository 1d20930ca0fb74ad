/**
 * The smooth term f: a linear model or the caller's own function, and the ways to evaluate it on a backend or on a
 * pool of columns. Depends on the losses, the matrices and the penalty.
 */
@NullMarked
package dev.quasinorm.internal.loss;

import org.jspecify.annotations.NullMarked;
