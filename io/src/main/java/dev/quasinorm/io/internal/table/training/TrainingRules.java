package dev.quasinorm.io.internal.table.training;

/**
 * What is done with cells and rows that a fit cannot take as they are.
 *
 * @param screensRows whether rows of zero weight are dropped first, and dropping most of the others is refused
 * @param prepares whether text, dates and gaps become features, rather than faults
 * @param dropsMissing whether a row with a gap is dropped
 */
public record TrainingRules(boolean screensRows, boolean prepares, boolean dropsMissing) {}
