/**
 * Paths of lambda: one at a time on a backend, or many at once on a pool of columns, with their screening. Depends on
 * the engine.
 */
@NullMarked
package dev.quasinorm.internal.path;

import org.jspecify.annotations.NullMarked;
