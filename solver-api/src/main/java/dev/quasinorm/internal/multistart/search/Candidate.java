package dev.quasinorm.internal.multistart.search;

import dev.quasinorm.internal.newton.SparsePoint;

/**
 * A point that a search has met.
 *
 * @param objective F there, or a model's estimate of it
 */
record Candidate(SparsePoint point, double objective) {}
