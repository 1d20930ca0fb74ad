/** Periodic convolutions, by filters or by the Fourier transform. */
@NullMarked
package dev.quasinorm.operators.internal.convolution;

import org.jspecify.annotations.NullMarked;
