/** A text table, a matrix or a LIBSVM file as named columns of cells. */
@NullMarked
package dev.quasinorm.io.internal.table.input;

import org.jspecify.annotations.NullMarked;
