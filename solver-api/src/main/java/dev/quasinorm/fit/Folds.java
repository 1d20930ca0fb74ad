package dev.quasinorm.fit;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnReader;
import dev.quasinorm.internal.runtime.Require;
import dev.quasinorm.internal.validation.CountParts;
import dev.quasinorm.internal.validation.DenseLabels;
import dev.quasinorm.internal.validation.EqualRows;
import dev.quasinorm.internal.validation.FoldDealer;
import dev.quasinorm.internal.validation.RowOrder;
import dev.quasinorm.internal.validation.RowPatterns;
import dev.quasinorm.internal.validation.SampleTable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Splits samples for cross-validation: as the caller says, by the caller's labels, or at random. */
final class Folds {
    private static final double NEARLY_ALL = 0.9;

    private final FitProblem task;
    private final int[] rows;
    private final FoldDealer dealer;
    private final Consumer<String> notices;

    private Folds(FitProblem task, Consumer<String> notices) {
        this.task = task;
        this.notices = notices;
        rows = task.data().table().rows();
        dealer = new FoldDealer(strata(), task.options().folds, task.options().seed);
    }

    /**
     * Returns each row's class. Counts or proportions that nearly all lie at one end of their range count as two
     * classes, since a training set of those alone would have no minimum.
     */
    private int[] strata() {
        double[] targets = Vectors.pick(task.data().targets(), rows);
        if (!task.data().classes().isEmpty()) {
            return Arrays.stream(targets).mapToInt(target -> (int) target).toArray();
        }
        for (double end : task.ends()) {
            if (Arrays.stream(targets).filter(target -> target == end).count() >= NEARLY_ALL * rows.length) {
                return Arrays.stream(targets)
                        .mapToInt(target -> target == end ? 0 : 1)
                        .toArray();
            }
        }
        return new int[rows.length];
    }

    /** Splits integer weights among the folds, if they are counts and whole rows cannot be held out. */
    static Optional<CountParts> parts(FitProblem task) {
        SampleTable table = task.data().table();
        boolean drawn = task.hasChoice() && task.options().assignment == null && task.options().foldLabels == null;
        boolean counts = Vectors.max(table.weights()) > 1
                && Arrays.stream(table.weights()).allMatch(weight -> weight == Math.rint(weight));
        return drawn
                        && counts
                        && ColumnReader.reads(table.features())
                        && new EqualRows(table, task.data().targets(), RowPatterns.of(table)).needsPartsOfRows()
                ? Optional.of(CountParts.deal(table.weights(), task.options().folds, task.options().seed))
                : Optional.empty();
    }

    /** Orders the rows by their folds, of which there are none if there is nothing to choose. */
    static RowOrder of(FitProblem task, RowPatterns patterns, Consumer<String> notices) {
        return RowOrder.of(
                task.data().table().rows(), task.hasChoice() ? new Folds(task, notices).split(patterns) : List.of());
    }

    /** Returns the held-out rows of each fold. A row may be in none, and is then always trained on. */
    private List<int[]> split(RowPatterns patterns) {
        if (rows.length < 3) {
            throw new InvalidInputException("cross-validation needs at least 3 samples, but there are " + rows.length
                    + "; give one p and one lambda to do without it");
        }
        int[] given = task.options().assignment;
        int[] assignment = given == null ? draw(patterns) : counted("the list of folds", given);
        List<int[]> folds = Arrays.stream(assignment)
                .filter(fold -> fold != FoldDealer.NONE)
                .distinct()
                .sorted()
                .mapToObj(fold -> Vectors.pick(rows, Vectors.where(rows.length, k -> assignment[k] == fold)))
                .toList();
        if (folds.size() < 2) {
            throw new InvalidInputException(
                    "cross-validation needs at least 2 folds with samples, but has " + folds.size()
                            + (task.options().foldLabels == null
                                    ? ""
                                    : "; the samples, and those of each class, need more than one fold label"));
        }
        int[] confined = dealer.confinedClasses(assignment);
        if (confined.length > 0) {
            throw new InvalidInputException("fold " + assignment[confined[0]] + " holds all the samples "
                    + (task.data().classes().isEmpty() ? "with an uncommon target" : "of one class")
                    + "; spread them over several folds");
        }
        return folds;
    }

    private int[] counted(String name, int[] values) {
        Require.length(name, values.length, task.data().features().rows(), "rows");
        return Vectors.pick(values, rows);
    }

    private int[] draw(RowPatterns patterns) {
        int[] labels = task.options().foldLabels;
        if (labels == null && dealer.folds() > rows.length) {
            notices.accept("there are only " + rows.length + " samples, so each is a fold of its own");
        }
        int[] assignment = labels == null
                ? new EqualRows(task.data().table(), task.data().targets(), patterns).deal(dealer, notices)
                : byLabels(counted("the list of fold labels", labels));
        describeClasses(assignment);
        return assignment;
    }

    private int[] byLabels(int[] labels) {
        int[] units = DenseLabels.of(Arrays.stream(labels).asLongStream().toArray());
        int count = DenseLabels.sizes(units).length;
        if (count < dealer.folds()) {
            notices.accept("there are only " + count + " fold labels, so each is a fold of its own");
        }
        return dealer.deal(units);
    }

    private void describeClasses(int[] assignment) {
        int[] sizes = DenseLabels.sizes(dealer.classes());
        int[] kept = new int[sizes.length];
        for (int k = 0; k < assignment.length; k++) {
            kept[dealer.classes()[k]] += assignment[k] == FoldDealer.NONE ? 1 : 0;
        }
        for (int c = 0; c < task.data().classes().size(); c++) {
            String lead = "the class " + task.data().classes().get(c) + " has ";
            String end = ", so the cross-validated error is rough";
            if (sizes[c] == 1) {
                notices.accept(lead + "only 1 sample, which is never held out" + end);
            } else if (kept[c] > 0) {
                notices.accept(lead + kept[c] + " of its " + sizes[c]
                        + " samples in no fold, since every training set needs every class" + end);
            } else if (sizes[c] < dealer.folds()) {
                notices.accept(lead + "only " + sizes[c] + " samples" + end);
            }
        }
    }
}
