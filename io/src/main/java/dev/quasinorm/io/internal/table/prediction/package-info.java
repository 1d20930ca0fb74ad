/** Reading a table into a saved model's features. */
@NullMarked
package dev.quasinorm.io.internal.table.prediction;

import org.jspecify.annotations.NullMarked;
