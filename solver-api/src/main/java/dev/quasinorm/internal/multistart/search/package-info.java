/**
 * The default method's search over supports, by exchanges on a quadratic model. Depends on {@code newton},
 * {@code optimality}, {@code loss}, {@code penalty}, {@code runtime} and {@code math}.
 */
@NullMarked
package dev.quasinorm.internal.multistart.search;

import org.jspecify.annotations.NullMarked;
