/**
 * What a fit knows of its rows and features: folds, equal rows, gaps, outlying cells and moments. Depends on the
 * matrices, and on no solver.
 */
@NullMarked
package dev.quasinorm.internal.validation;

import org.jspecify.annotations.NullMarked;
