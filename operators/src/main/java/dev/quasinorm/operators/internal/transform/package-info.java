/** The Fourier, cosine and Hadamard transforms. */
@NullMarked
package dev.quasinorm.operators.internal.transform;

import org.jspecify.annotations.NullMarked;
