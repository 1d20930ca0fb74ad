/** The commands on a table: {@code fit} and {@code predict}. Depends on {@code common} and {@code report}. */
@NullMarked
package dev.quasinorm.cli.internal.fit;

import org.jspecify.annotations.NullMarked;
