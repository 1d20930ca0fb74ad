/**
 * The default method, and its starts: ways to guess a support, each of which wins on some kind of problem. Depends on
 * the engine and the search.
 */
@NullMarked
package dev.quasinorm.internal.multistart;

import org.jspecify.annotations.NullMarked;
