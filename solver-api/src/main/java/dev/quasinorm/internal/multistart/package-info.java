/**
 * The default method and its starts, which are heuristics that guess a support. Depends on its subpackage
 * {@code search}, on the local solvers in {@code newton} and {@code gradient}, and on the packages that those use.
 */
@NullMarked
package dev.quasinorm.internal.multistart;

import org.jspecify.annotations.NullMarked;
