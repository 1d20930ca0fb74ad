/**
 * Methods that need only products, and keep their vectors on the backend: the paper's linearised step, and
 * accelerated steps. Depends on f and the penalty.
 */
@NullMarked
package dev.quasinorm.internal.gradient;

import org.jspecify.annotations.NullMarked;
