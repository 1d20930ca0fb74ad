/** Orthonormal wavelet transforms. */
@NullMarked
package dev.quasinorm.operators.internal.wavelet;

import org.jspecify.annotations.NullMarked;
