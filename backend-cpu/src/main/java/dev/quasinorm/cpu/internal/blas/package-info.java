/** Calls of OpenBLAS and LAPACK. */
@NullMarked
package dev.quasinorm.cpu.internal.blas;

import org.jspecify.annotations.NullMarked;
