/**
 * What a solve runs within: the choice of a backend, the ownership of its memory, threads, limits and checks of
 * arguments. Among the internal packages it depends only on {@code math}.
 */
@NullMarked
package dev.quasinorm.internal.runtime;

import org.jspecify.annotations.NullMarked;
