package dev.quasinorm.operators;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.operators.internal.algebra.Adjoint;
import dev.quasinorm.operators.internal.algebra.Composition;
import dev.quasinorm.operators.internal.algebra.Definition;
import dev.quasinorm.operators.internal.algebra.Multiplier;
import dev.quasinorm.operators.internal.algebra.NormalMatrix;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An operator with the scratch for its products. Each direction is planned at its first use, and serves one caller at a
 * time.
 */
final class PlannedOperator {
    private final Definition definition;
    private final int threads;
    private final int rowNumbers;
    private final int columnNumbers;
    private @Nullable Multiplier forward;
    private @Nullable Multiplier backward;
    private @Nullable NormalMatrix normal;

    PlannedOperator(Definition definition, int threads) {
        if (threads < 1) {
            throw new InvalidInputException("the number of threads is " + threads + ", but must be at least 1");
        }
        this.definition = definition;
        this.threads = Math.min(threads, Runtime.getRuntime().availableProcessors());
        rowNumbers = definition.outputLength(false);
        columnNumbers = definition.outputLength(true);
    }

    Definition definition() {
        return definition;
    }

    int threads() {
        return threads;
    }

    /** Joins operators into one, which keeps the lowest of their limits on threads. */
    static PlannedOperator join(List<PlannedOperator> parts, Function<List<Definition>, Definition> how) {
        return new PlannedOperator(
                how.apply(parts.stream().map(PlannedOperator::definition).toList()),
                parts.stream().mapToInt(PlannedOperator::threads).min().orElseThrow());
    }

    PlannedOperator times(PlannedOperator right) {
        return join(List.of(this, right), parts -> new Composition(parts.get(0), parts.get(1)));
    }

    PlannedOperator adjoint() {
        return new PlannedOperator(new Adjoint(definition), threads);
    }

    double[] multiply(boolean adjoint, double[] input) {
        double[] output = new double[adjoint ? columnNumbers : rowNumbers];
        multiply(adjoint, input, output);
        return output;
    }

    synchronized void multiply(boolean adjoint, double[] input, double[] output) {
        requireLength("input", input, adjoint ? rowNumbers : columnNumbers);
        requireLength("image", output, adjoint ? columnNumbers : rowNumbers);
        if (input == output) {
            throw new InvalidInputException(
                    "the input and the image are the same array, but a product does not work in place");
        }
        if (adjoint) {
            if (backward == null) {
                backward = definition.plan(true, threads);
            }
            backward.run(input, output);
        } else {
            if (forward == null) {
                forward = definition.plan(false, threads);
            }
            forward.run(input, output);
        }
    }

    private void requireLength(String name, double[] array, int length) {
        if (array.length != length) {
            throw new InvalidInputException("the " + name + " has " + array.length + " numbers, but this product of a "
                    + this + " needs " + length);
        }
    }

    synchronized Optional<double[]> squaredColumnNorms() {
        if (normal == null) {
            normal = definition.congruence(new NormalMatrix.Scalar(definition.rows(), 1), false);
        }
        return normal.diagonal().map(double[]::clone);
    }

    OptionalDouble normBound() {
        double bound = definition.normBound();
        return Double.isFinite(bound) ? OptionalDouble.of(bound) : OptionalDouble.empty();
    }

    @Override
    public String toString() {
        return (definition.width() == 1 ? "real " : "complex ") + definition.rows() + " x " + definition.columns()
                + " operator";
    }
}
