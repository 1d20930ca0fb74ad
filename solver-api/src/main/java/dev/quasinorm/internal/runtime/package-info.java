/**
 * What a solve runs within: the choice of a backend, the ownership of its memory, threads, limits and checks of
 * arguments. Depends only on the backend interface.
 */
@NullMarked
package dev.quasinorm.internal.runtime;

import org.jspecify.annotations.NullMarked;
