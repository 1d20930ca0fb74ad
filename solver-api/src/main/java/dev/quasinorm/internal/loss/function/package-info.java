/**
 * The losses, each as one class that maps all the predictions to a value, a gradient and a Hessian. They know nothing
 * of where A is kept.
 */
@NullMarked
package dev.quasinorm.internal.loss.function;

import org.jspecify.annotations.NullMarked;
