/** An open GPU, its vectors and its memory budget. */
@NullMarked
package dev.quasinorm.cuda.internal.device;

import org.jspecify.annotations.NullMarked;
