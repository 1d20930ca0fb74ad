package dev.quasinorm;

import dev.quasinorm.data.ComplexMatrix;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.internal.loss.function.LossFunction;
import dev.quasinorm.internal.loss.function.Ridge;
import dev.quasinorm.internal.loss.function.SoftmaxLoss;
import dev.quasinorm.internal.math.BlockVectors;
import dev.quasinorm.internal.math.Vectors;
import dev.quasinorm.internal.matrix.ColumnNorms;
import dev.quasinorm.internal.penalty.PenaltyLayout;
import dev.quasinorm.internal.penalty.Regularizer;
import dev.quasinorm.internal.runtime.Require;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The smooth term f of the objective, and the constraint on x. Immutable: vectors are copied, and the matrix is viewed
 * but never modified. Each method throws {@link InvalidInputException} for an argument that does not fit.
 */
public final class Problem {
    private final Term term;
    private final boolean nonNegative;

    /** The two kinds of f. */
    sealed interface Term {}

    /**
     * {@code sum_i w_i loss(a_i' x + intercept + offset_i, y_i) + ridge |x|^2 / 2}.
     *
     * @param given the response without the offsets
     */
    record Linear(
            Matrix matrix,
            VectorLayout layout,
            Loss loss,
            LossFunction given,
            double @Nullable [] offsets,
            boolean intercept,
            double ridge)
            implements Term {
        LossFunction function() {
            return given.withOffsets(offsets);
        }

        Linear with(LossFunction other, double @Nullable [] otherOffsets) {
            return new Linear(matrix, layout, loss, other, otherOffsets, intercept, ridge);
        }
    }

    /** The caller's function. */
    record Custom(int size, SmoothFunction function) implements Term {}

    private Problem(Term term, boolean nonNegative) {
        this.term = term;
        this.nonNegative = nonNegative;
    }

    /** Returns {@code f(x) = |A x - b|^2 / 2}. */
    public static Problem leastSquares(Matrix a, double[] b) {
        return linear(a, b, Loss.squared());
    }

    /** Returns {@code f(x) = |A x - b|^2 / 2} for a matrix given as an array of rows. */
    public static Problem leastSquares(double[][] a, double[] b) {
        return leastSquares(Matrix.of(a), b);
    }

    /**
     * Returns {@code f(x) = sum_i loss((A x)_i, b_i)}.
     *
     * <p>Under the {@linkplain Loss#multinomial multinomial loss} the largest index in b sets the number of classes.
     * The unknowns X then have a row for each column of A and a column for each class, and x holds one row after
     * another.
     */
    public static Problem linear(Matrix a, double[] b, Loss loss) {
        if (!loss.isMultinomial()) {
            return joint(a, new double[][] {b}, loss);
        }
        LossFunction response = loss.function(VectorLayout.PLAIN.interleave(new double[][] {b}, a));
        VectorLayout layout = new VectorLayout(response.width(), false, null, false);
        layout.entries(Math.max(a.rows(), a.columns() + 1));
        return new Problem(new Linear(a, layout, loss, response, null, false, 0), false);
    }

    /**
     * Returns the problem whose columns of b share one support. The unknowns X have a row for each column of A and a
     * column for each of b. Each row is a group of the penalty, and x holds one row after another.
     *
     * @param columns the columns of b
     */
    public static Problem joint(Matrix a, double[][] columns, Loss loss) {
        if (loss.isMultinomial()) {
            throw new InvalidInputException("the multinomial loss cannot be combined with joint sparsity");
        }
        return linear(a, new VectorLayout(columns.length, false, null, columns.length == 1), columns, loss);
    }

    /**
     * Returns {@code f(x) = |A x - b|^2 / 2} for complex numbers, where the penalty takes each entry's modulus. In b
     * and in x, each real part is followed by its imaginary part.
     */
    public static Problem complex(ComplexMatrix a, double[] b) {
        return joint(a, new double[][] {b});
    }

    /**
     * Returns the {@linkplain #complex(ComplexMatrix, double[]) complex} problem whose columns of b share one support.
     * x holds one row of X after another, with each real part followed by its imaginary part.
     */
    public static Problem joint(ComplexMatrix a, double[][] columns) {
        VectorLayout layout =
                new VectorLayout(columns.length, true, a.imaginary().orElse(null), false);
        return linear(a.real(), layout, columns, Loss.squared());
    }

    /**
     * Returns the complex problem of an operator that takes and gives real and imaginary parts in turn. So it has
     * twice as many rows and columns as A, and its transpose is A's adjoint.
     */
    public static Problem complex(Operator a, double[] b) {
        if (a.rows() % 2 != 0 || a.columns() % 2 != 0) {
            throw new InvalidInputException("the operator is " + a.rows() + " x " + a.columns()
                    + ", but a complex one has two rows and two columns for each of A's");
        }
        return linear(Matrix.of(a), new VectorLayout(1, true, null, true), new double[][] {b}, Loss.squared());
    }

    private static Problem linear(Matrix a, VectorLayout layout, double[][] columns, Loss loss) {
        Require.count("the number of columns of b", columns.length, 1);
        LossFunction response = loss.function(layout.interleave(columns, a));
        return new Problem(new Linear(a, layout, loss, response, null, false, 0), false);
    }

    /** Returns the problem of the caller's own function of {@code size} unknowns. */
    public static Problem of(int size, SmoothFunction function) {
        if (size < 1) {
            throw new InvalidInputException("the size is " + size + ", but must be at least 1");
        }
        return new Problem(new Custom(size, Objects.requireNonNull(function, "function")), false);
    }

    /**
     * Returns the problem with another b. It shares the matrix, and so can use the same {@link Workspace}. A joint
     * problem takes one row of b after another.
     */
    public Problem withTargets(double[] b) {
        Linear old = requireLinear("targets");
        int length = old.given().targets().length;
        boolean byRows = old.layout().width() == old.given().width();
        Require.length("b", b.length, length, byRows ? "rows" : "real numbers in its image");
        LossFunction fresh = old.loss().function(b);
        int classes = old.given().width();
        if (fresh.width() > classes) {
            throw new InvalidInputException(
                    "b has the class " + (fresh.width() - 1) + ", but the problem has only " + classes + " classes");
        }
        double[] weights = old.given().weights();
        LossFunction response =
                classes > 1 ? new SoftmaxLoss(fresh.targets(), classes, weights) : fresh.withWeights(weights);
        return new Problem(old.with(response, old.offsets()), nonNegative);
    }

    /** Returns the problem in which each sample's loss is multiplied by its weight. Zero leaves a sample out. */
    public Problem withWeights(double[] weights) {
        Linear old = requireLinear("sample weights");
        int width = old.layout().width() / old.given().width();
        Require.length("weights", weights.length, old.given().targets().length / width, "rows");
        double[] checked = Vectors.repeatEach(Require.nonNegative("weights", weights), width);
        if (Vectors.sum(checked) == 0) {
            throw new InvalidInputException("all weights are zero, but at least one must be positive");
        }
        return new Problem(old.with(old.given().withWeights(checked), old.offsets()), nonNegative);
    }

    /**
     * Returns the problem with a known term added to each prediction, such as the logarithm of a count's exposure.
     * Where a row has several predictions, the offsets hold one row after another.
     */
    public Problem withOffsets(double[] offsets) {
        Linear old = requireLinear("offsets");
        Require.length(
                "offsets",
                offsets.length,
                old.given().targets().length * old.given().width(),
                old.layout().width() == 1 ? "rows" : "real numbers in its image");
        double[] checked = Require.finite("offsets", offsets);
        ColumnNorms.check("the offsets", checked);
        return new Problem(old.with(old.given(), checked), nonNegative);
    }

    /**
     * Returns the problem with a constant added to every prediction, which is neither penalised nor constrained.
     *
     * <p>Columns and targets that lie over 100 times their spread from zero are centred for solving. For a column that
     * takes a copy of the matrix in double precision. Results are given for the data as they are, and residuals for the
     * centred data. An operator or a Spark matrix cannot be copied, and is refused if a ratio above 1000 is found.
     *
     * <p>Under the multinomial loss each class has an intercept, and nothing is centred. The intercepts are a last row
     * of X, so they come and go with x, and the single intercept of a start, a check or a solution is zero.
     */
    public Problem withIntercept() {
        Linear old = requireLinear("an intercept");
        if (!old.loss().isMultinomial()) {
            old.layout().requirePlain("an intercept");
        }
        return new Problem(
                new Linear(old.matrix(), old.layout(), old.loss(), old.given(), old.offsets(), true, old.ridge()),
                nonNegative);
    }

    /**
     * Returns the problem with {@code ridge |x|^2 / 2} added to f, which makes p = 1 the elastic net. It spares the
     * intercept.
     */
    public Problem withRidge(double ridge) {
        Linear old = requireLinear("a ridge term");
        double checked = Require.atLeast("the ridge term", ridge, 0);
        ColumnNorms.check("the ridge term", new double[] {Math.sqrt(checked)});
        return new Problem(
                new Linear(
                        old.matrix(), old.layout(), old.loss(), old.given(), old.offsets(), old.intercept(), checked),
                nonNegative);
    }

    /** Returns the problem with the constraint that no entry of x is negative. */
    public Problem withNonNegativity() {
        if (isMultinomial()) {
            throw new InvalidInputException("non-negativity cannot be combined with the multinomial loss");
        }
        layout().requirePlain("non-negativity");
        return new Problem(term, true);
    }

    /** Returns the number of real entries in x. A single intercept is not one of them. */
    public int size() {
        return coefficients() + (isMultinomial() && hasIntercept() ? layout().width() : 0);
    }

    private int coefficients() {
        return term instanceof Linear linear
                ? linear.layout().entries(linear.matrix().columns())
                : ((Custom) term).size();
    }

    private boolean isMultinomial() {
        return term instanceof Linear linear && linear.loss().isMultinomial();
    }

    /** Tells whether there is one intercept for all predictions, which stands apart from x. */
    boolean hasSingleIntercept() {
        return hasIntercept() && !isMultinomial();
    }

    /**
     * Returns x from the algorithms' unknowns. Only the differences of several classes' intercepts matter, so they are
     * made to sum to zero.
     */
    double[] outward(double[] unknowns) {
        double[] x = Arrays.copyOf(unknowns, size());
        if (hasIntercept() && isMultinomial() && term instanceof Linear linear) {
            int classes = linear.function().width();
            double[] intercepts = BlockVectors.centre(Arrays.copyOfRange(x, x.length - classes, x.length), classes);
            System.arraycopy(intercepts, 0, x, x.length - classes, classes);
        }
        return x;
    }

    /** Tells whether there is an intercept. */
    public boolean hasIntercept() {
        return term instanceof Linear linear && linear.intercept();
    }

    Term term() {
        return term;
    }

    Ridge ridge() {
        return term instanceof Linear linear && linear.ridge() > 0
                ? new Ridge(linear.ridge(), coefficients())
                : Ridge.NONE;
    }

    VectorLayout layout() {
        return term instanceof Linear linear ? linear.layout() : VectorLayout.PLAIN;
    }

    /** Returns the penalty with a lambda of one, and the constraint, over all unknowns. The intercept comes last. */
    Regularizer regularizer(Penalty penalty) {
        int width = layout().width();
        double[] given = penalty.factors();
        int[] labels = penalty.labels();
        requireOnePerColumn("the list of penalty factors", given == null ? coefficients() / width : given.length);
        requireOnePerColumn("the list of group labels", labels == null ? coefficients() / width : labels.length);
        return new PenaltyLayout(coefficients() / width, width, hasIntercept(), nonNegative)
                .unit(penalty.p(), given, labels);
    }

    private void requireOnePerColumn(String name, int length) {
        int width = layout().width();
        if (length != coefficients() / width) {
            throw new InvalidInputException(name + " has " + length + " entries, but "
                    + (width == 1
                            ? "the problem has " + size() + " unknowns"
                            : "A has " + coefficients() / width + " columns"));
        }
    }

    /** Checks a point, and returns it with the intercept last if there is one. */
    double[] unknowns(String name, double[] x, double intercept) {
        requireOnePerUnknown(name, x);
        double[] checked = nonNegative ? Require.nonNegative(name, x) : Require.finite(name, x);
        if (!Double.isFinite(intercept) || (intercept != 0 && !hasSingleIntercept())) {
            throw new InvalidInputException("the intercept is " + intercept + ", but "
                    + (hasSingleIntercept() ? "must be finite" : "the problem has none")
                    + (hasIntercept() && isMultinomial() ? " beside those in x" : ""));
        }
        if (hasSingleIntercept()) {
            checked = Arrays.copyOf(checked, x.length + 1);
            checked[x.length] = intercept;
        }
        return checked;
    }

    void requireOnePerUnknown(String name, double @Nullable [] values) {
        if (values != null && values.length != size()) {
            throw new InvalidInputException(
                    name + " has " + values.length + " entries, but the problem has " + size() + " unknowns");
        }
    }

    Linear requireLinear(String feature) {
        if (term instanceof Linear linear) {
            return linear;
        }
        throw new InvalidInputException("only a linear model can have " + feature + ", not a function of your own");
    }
}
