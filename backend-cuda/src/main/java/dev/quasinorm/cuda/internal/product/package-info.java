/** Dense products, by cuBLAS or by our own kernels. */
@NullMarked
package dev.quasinorm.cuda.internal.product;

import org.jspecify.annotations.NullMarked;
