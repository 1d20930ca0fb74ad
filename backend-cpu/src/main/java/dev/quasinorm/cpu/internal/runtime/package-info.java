/** Native memory, vectors in it, and the threads that loop over them. */
@NullMarked
package dev.quasinorm.cpu.internal.runtime;

import org.jspecify.annotations.NullMarked;
