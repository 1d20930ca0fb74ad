package dev.quasinorm.fit;

import dev.quasinorm.BackendChoice;
import dev.quasinorm.Certificate;
import dev.quasinorm.Loss;
import dev.quasinorm.data.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * A model whose p and lambda were chosen by cross-validation, with the evidence for that choice. Immutable.
 *
 * <pre>{@code
 * Model model = Fit.of(Dataset.regression(features, targets)).model();
 * }</pre>
 *
 * <p>As in glmnet, the objective is the weighted mean loss plus {@code lambda sum c_j |s_j b_j|^p}, where s_j is the
 * standard deviation of feature j. The intercept is not penalised, and coefficients come in the features' own units.
 */
public final class Fit {
    private final List<List<PathPoint>> paths;
    private final PathPoint chosen;
    private final Measure measure;
    private final Certificate certificate;
    private final double[] scales;
    private final BackendChoice backend;
    private final String description;
    private final Optional<FoldEvidence> evidence;
    private final List<String> notices;

    Fit(
            List<List<PathPoint>> paths,
            PathPoint chosen,
            Measure measure,
            Certificate certificate,
            StandardizedProblem all,
            Optional<FoldEvidence> evidence,
            Set<String> notices) {
        this.paths = paths;
        this.chosen = chosen;
        this.measure = measure;
        this.evidence = evidence;
        this.notices = List.copyOf(notices);
        this.certificate = certificate;
        scales = all.scales();
        backend = all.backend();
        description = all.backendDetail();
    }

    /** Fits with the default options. */
    public static Fit of(Dataset data) {
        return of(data, FitOptions.defaults());
    }

    /**
     * Fits a path for each p, cross-validates them on the same folds, and chooses a point.
     *
     * @throws InvalidInputException if a feature is not finite, or the options do not fit the data
     * @throws java.util.concurrent.CancellationException if the thread is interrupted, whose flag then stays set
     */
    public static Fit of(Dataset data, FitOptions options) {
        FitOptions settled = options.values.automaticDelta
                ? options.with(next -> next.loss = Optional.of(Loss.huber(HuberDelta.of(data, options))))
                : options;
        return Fitter.fit(data, settled);
    }

    /** Returns the chosen model. */
    public Model model() {
        return chosen.model();
    }

    /** Returns the chosen p and lambda, with their model, status and error. */
    public PathPoint chosen() {
        return chosen;
    }

    /** Returns one path for each p, largest p first, each from its largest lambda down. */
    public List<List<PathPoint>> paths() {
        return paths;
    }

    /** Returns the measure of the points' {@linkplain PathPoint#error errors}. */
    public Measure measure() {
        return measure;
    }

    /** Returns the point that a rule would choose, if there was cross-validation. */
    public Optional<PathPoint> chosenBy(Rule rule) {
        Objects.requireNonNull(rule, "rule");
        return chosen.error().map(error -> Selection.choose(paths, rule));
    }

    /** Returns the certificate of the chosen model, for the standardised features and the summed loss. */
    public Certificate certificate() {
        return certificate;
    }

    /**
     * Returns each feature's standard deviation, or one for a feature left out. A coefficient times this is comparable
     * between features.
     */
    public double[] scales() {
        return scales.clone();
    }

    /**
     * Returns each sample's score from the fold that held it out, at the chosen point, if there was cross-validation.
     * It includes the offset, and is NaN for a sample that was never held out or has a wild cell. A sample whose weight
     * was held out in parts has their mean score. A multinomial fit has none.
     */
    public Optional<double[]> heldOutScores() {
        return evidence.map(FoldEvidence::scores).map(double[]::clone);
    }

    /**
     * Returns the confusion table of the held-out samples at the chosen point, if there were classes and
     * cross-validation. It has a row for each actual class, with the summed weights of each predicted one, both in the
     * order of {@link Model#classes}.
     */
    public Optional<double[][]> confusion() {
        return evidence.map(FoldEvidence::confusion)
                .filter(table -> table.length > 0)
                .map(table -> Arrays.stream(table).map(double[]::clone).toArray(double[][]::new));
    }

    /**
     * Returns for each feature the share of the folds whose own model uses it at the chosen p and lambda, if there was
     * cross-validation.
     */
    public Optional<double[]> selectionShares() {
        return evidence.map(FoldEvidence::shares).map(double[]::clone);
    }

    /** Returns the backend that was asked for, and the one that held the features. */
    public BackendChoice backend() {
        return backend;
    }

    /** Names the device and the libraries that ran. */
    public String backendDetail() {
        return description;
    }

    /** Returns what else a user should know about this fit, in plain words. */
    public List<String> notices() {
        return notices;
    }

    @Override
    public String toString() {
        return chosen.toString();
    }
}
