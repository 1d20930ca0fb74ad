/**
 * The default method's search over supports, by exchanges on a quadratic model. Depends on the engine.
 */
@NullMarked
package dev.quasinorm.internal.multistart.search;

import org.jspecify.annotations.NullMarked;
