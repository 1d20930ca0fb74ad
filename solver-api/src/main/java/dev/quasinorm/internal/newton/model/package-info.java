/**
 * Quadratic models of f on a working set, and the methods that minimise one plus the penalty. They never evaluate f.
 */
@NullMarked
package dev.quasinorm.internal.newton.model;

import org.jspecify.annotations.NullMarked;
