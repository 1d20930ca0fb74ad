/** Loading the PTX and launching its kernels. */
@NullMarked
package dev.quasinorm.cuda.internal.kernel;

import org.jspecify.annotations.NullMarked;
