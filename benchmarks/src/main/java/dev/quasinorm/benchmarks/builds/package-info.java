/** Compares two builds on a fixed set of problems. It uses the public API alone, so that it runs on any release. */
@NullMarked
package dev.quasinorm.benchmarks.builds;

import org.jspecify.annotations.NullMarked;
