/** Loading JCuda, and the driver's contexts, streams, memory and copies. */
@NullMarked
package dev.quasinorm.cuda.internal.driver;

import org.jspecify.annotations.NullMarked;
