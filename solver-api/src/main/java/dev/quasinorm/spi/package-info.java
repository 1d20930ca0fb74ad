/**
 * The backend interface, <strong>meant for backend authors</strong>: storage, products and fused elementwise kernels.
 * Other users need only its two exceptions.
 *
 * <p>A backend holds no algorithm and no stopping rule. A later release may add methods that have defaults, and kinds
 * of {@link dev.quasinorm.spi.SampleLoss} or of matrix. A backend that meets a kind it does not know must throw a
 * {@link dev.quasinorm.spi.BackendException}. Of the public packages, this one depends only on {@code
 * dev.quasinorm.data}.
 */
@NullMarked
package dev.quasinorm.spi;

import org.jspecify.annotations.NullMarked;
