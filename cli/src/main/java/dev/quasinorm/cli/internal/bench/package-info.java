/** Seeded problems, measurements and the experiments of {@code bench}. Depends on {@code common} and {@code report}. */
@NullMarked
package dev.quasinorm.cli.internal.bench;

import org.jspecify.annotations.NullMarked;
