/**
 * Summaries, SVG charts and HTML pages. Takes plain text only, and escapes it. Of the command line, it depends on
 * {@code common} alone.
 */
@NullMarked
package dev.quasinorm.cli.internal.report;

import org.jspecify.annotations.NullMarked;
