/**
 * Points, operations on host vectors, conjugate gradients, and fast powers and exponentials. Depends on no other
 * package. Nothing under {@code internal} is public API.
 */
@NullMarked
package dev.quasinorm.internal.math;

import org.jspecify.annotations.NullMarked;
