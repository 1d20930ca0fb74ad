/**
 * Reads matrices, vectors and tables from files, and writes vectors. Of the rest of the project, it depends
 * on {@code dev.quasinorm.data} alone. The packages under {@code internal} do the work, never refer back to this one,
 * and may change in any release.
 */
@NullMarked
package dev.quasinorm.io;

import org.jspecify.annotations.NullMarked;
