/** What defines an operator, and the operators that are made from others. */
@NullMarked
package dev.quasinorm.operators.internal.algebra;

import org.jspecify.annotations.NullMarked;
