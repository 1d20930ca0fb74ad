/**
 * What the commands share: flags, output files, the terminal and exit statuses. Depends on no other package of the
 * command line.
 */
@NullMarked
package dev.quasinorm.cli.internal.common;

import org.jspecify.annotations.NullMarked;
