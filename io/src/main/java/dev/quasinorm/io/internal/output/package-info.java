/**
 * Writes arrays and tables, and replaces files atomically. The command line uses it too, to check a place before the
 * work that fills it. Depends on {@code numpy}, {@code text} and {@code source}.
 */
@NullMarked
package dev.quasinorm.io.internal.output;

import org.jspecify.annotations.NullMarked;
