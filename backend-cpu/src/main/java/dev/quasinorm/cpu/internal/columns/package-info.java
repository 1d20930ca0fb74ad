/** Blocks of columns that are known by their indices alone. */
@NullMarked
package dev.quasinorm.cpu.internal.columns;

import org.jspecify.annotations.NullMarked;
