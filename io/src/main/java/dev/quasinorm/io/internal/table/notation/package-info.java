/** How numbers, amounts and dates are written in a cell. */
@NullMarked
package dev.quasinorm.io.internal.table.notation;

import org.jspecify.annotations.NullMarked;
