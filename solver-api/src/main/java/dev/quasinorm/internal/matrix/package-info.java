/**
 * Views of A that centre, expand or count it, copies of its columns on the host, and the small symmetric matrices of
 * a support. It knows no loss and no penalty.
 */
@NullMarked
package dev.quasinorm.internal.matrix;

import org.jspecify.annotations.NullMarked;
