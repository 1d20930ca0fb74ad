package dev.quasinorm.fit;

/** What cross-validation minimises. All but the first need classes or proportions. */
public enum Measure {
    /** The mean squared error, the mean deviance, or for another loss its own mean. */
    LOSS,
    /**
     * One minus the area under the ROC curve, within each fold. Among more than two classes it is the mean over each
     * class against the rest.
     */
    AUC,
    /** The weighted share of the samples whose likeliest class is the wrong one. */
    ERROR_RATE
}
