/**
 * The engine: one working-set loop, one proximal Newton loop, and the choice of method. Depends on the models, the
 * gradient methods and the optimality test.
 */
@NullMarked
package dev.quasinorm.internal.newton;

import org.jspecify.annotations.NullMarked;
