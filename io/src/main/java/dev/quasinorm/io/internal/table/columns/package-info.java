/** What a column holds, and the features that it becomes. */
@NullMarked
package dev.quasinorm.io.internal.table.columns;

import org.jspecify.annotations.NullMarked;
