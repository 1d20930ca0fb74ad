/** Dense and sparse matrices on the GPU. */
@NullMarked
package dev.quasinorm.cuda.internal.matrix;

import org.jspecify.annotations.NullMarked;
