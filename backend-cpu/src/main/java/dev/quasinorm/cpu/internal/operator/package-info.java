/** A caller's operator as a matrix of the backend. */
@NullMarked
package dev.quasinorm.cpu.internal.operator;

import org.jspecify.annotations.NullMarked;
