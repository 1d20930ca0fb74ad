/** Reading a table for a fit: the role of each column, the target and the features. */
@NullMarked
package dev.quasinorm.io.internal.table.training;

import org.jspecify.annotations.NullMarked;
