/** Sparse matrices and their products. */
@NullMarked
package dev.quasinorm.cpu.internal.sparse;

import org.jspecify.annotations.NullMarked;
