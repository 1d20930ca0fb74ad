/** Dense matrices, their tiles and their products. */
@NullMarked
package dev.quasinorm.cpu.internal.dense;

import org.jspecify.annotations.NullMarked;
