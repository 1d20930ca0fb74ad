/**
 * Views of A that centre, expand or count it, copies of its columns on the host, and the small symmetric matrices of a
 * support. Among the internal packages it depends on {@code math}, {@code runtime} and, for partitions,
 * {@code penalty}.
 */
@NullMarked
package dev.quasinorm.internal.matrix;

import org.jspecify.annotations.NullMarked;
