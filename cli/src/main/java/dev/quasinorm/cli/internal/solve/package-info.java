/**
 * The commands on a matrix and a vector: {@code solve}, {@code check} and {@code bench solve}. Depends on {@code
 * common}, {@code report} and {@code bench}.
 */
@NullMarked
package dev.quasinorm.cli.internal.solve;

import org.jspecify.annotations.NullMarked;
