package dev.quasinorm.internal.multistart;

import dev.quasinorm.internal.loss.Smooth;
import dev.quasinorm.internal.math.Point;
import dev.quasinorm.internal.newton.L1Solver;
import dev.quasinorm.internal.newton.SolverChoice;
import dev.quasinorm.internal.optimality.Accuracy;
import dev.quasinorm.internal.penalty.Regularizer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Starts on the path of l1 solutions, at the two {@link StartingPenalties}. Each goes on from the one before. */
final class L1Starts {
    /** The most rounds that a rough solution takes at its own penalty, on the way to an exact one. */
    private static final int ROUGH_ROUNDS = 20;

    private final Smooth f;
    private final L1Solver solver;
    private final StartingPenalties penalties;

    /** The last solution. Its gradient costs a pass, which is spared if no start follows. */
    private Supplier<Point> last;

    private boolean sparse;

    private L1Starts(Smooth f, Regularizer penalty, L1Solver solver, Point origin) {
        this.f = f;
        this.solver = solver;
        penalties = StartingPenalties.of(f, penalty, origin);
        last = () -> origin;
    }

    /** Returns the starts in their order, from the best point whose penalised entries are zero. */
    static List<Initializer> of(Smooth f, Regularizer penalty, L1Solver solver, Point origin) {
        L1Starts path = new L1Starts(f, penalty, solver, origin);
        return List.of(
                best -> path.ifSparse(path.roughly(path.penalties.early())),
                best -> path.sparse ? path.ifSparse(path.exactly(path.penalties.early())) : Optional.empty(),
                best -> Optional.of(path.exactly(path.penalties.late())));
    }

    /** Solves the l1 problem roughly, in a few passes over A. That is enough for nearly orthogonal columns. */
    private double[] roughly(Regularizer l1) {
        double[] x = solver.solveRoughly(l1, last.get(), 1);
        last = () -> solver.at(x);
        return x;
    }

    /**
     * Solves the l1 problem exactly if its support can be factored. Among highly correlated columns a rough solution
     * spreads each nonzero over several, which no single exchange repairs.
     */
    private double[] exactly(Regularizer l1) {
        Point near = solver.at(solver.solveRoughly(l1, last.get(), ROUGH_ROUNDS));
        Point end = SolverChoice.canFactor(f, l1, 2 * l1.support(near.x()).length)
                ? solver.solve(l1, near, Accuracy.EXACT).point()
                : near;
        last = () -> end;
        return end.x();
    }

    /** Proposes x only if it is sparse. A dense one is not worth a descent, since a later start improves on it. */
    private Optional<double[]> ifSparse(double[] x) {
        sparse = Density.of(f, x) == Density.SPARSE;
        return sparse ? Optional.of(x) : Optional.empty();
    }
}
