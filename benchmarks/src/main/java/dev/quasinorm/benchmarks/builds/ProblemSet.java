package dev.quasinorm.benchmarks.builds;

import static dev.quasinorm.benchmarks.builds.RandomDesign.coherent;
import static dev.quasinorm.benchmarks.builds.RandomDesign.gaussian;
import static dev.quasinorm.benchmarks.builds.RandomDesign.sparse;
import static dev.quasinorm.benchmarks.builds.RandomDesign.uniform;

import dev.quasinorm.LambdaPath;
import dev.quasinorm.Loss;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Workspace;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.Operator;
import dev.quasinorm.fit.Dataset;
import dev.quasinorm.fit.Fit;
import dev.quasinorm.fit.FitOptions;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The problems by name. Each draws its data once, and returns the work that is timed. */
final class ProblemSet {
    private static final Options CPU = Options.defaults().withBackend("cpu");

    private final Map<String, Function<Random, Supplier<Measurement>>> problems = new LinkedHashMap<>();

    ProblemSet() {
        addLeastSquares();
        addOtherLosses();
        addOtherForms();
        addPaths();
        addFits();
    }

    List<String> names() {
        return List.copyOf(problems.keySet());
    }

    Supplier<Measurement> draw(String name, long seed) {
        return Objects.requireNonNull(problems.get(name), name).apply(new Random(seed));
    }

    private void addLeastSquares() {
        solve("gaussian", 0.5, 3e-3, r -> squares(gaussian(r, 1200, 5120, 0, 0.5), 200, 0.005));
        solve("gaussian-lasso", 1, 3e-3, r -> squares(gaussian(r, 1200, 5120, 0, 0.5), 200, 0.005));
        solve("transition", 0.5, 1e-4, r -> squares(gaussian(r, 100, 256, 0, 1), 42, 0));
        solve("correlated", 0.3, 0.01, r -> squares(gaussian(r, 200, 1000, 0.9, 1), 30, 0.02));
        solve("coherent", 0.5, 1e-5, r -> squares(coherent(r, 100, 1000), 12, 0));
        solve("uniform-1", 0.5, 3e-3, r -> unrelated(uniform(r, 120, 512)));
        solve("uniform-3", 0.5, 3e-3, r -> unrelated(uniform(r, 360, 1536)));
        solve("uniform-3-small-p", 0.1, 3e-3, r -> unrelated(uniform(r, 360, 1536)));
        solve("uniform-3-lasso", 1, 3e-3, r -> unrelated(uniform(r, 360, 1536)));
        solve("uniform-5", 0.5, 3e-3, r -> unrelated(uniform(r, 600, 2560)));
        solve("sparse", 0.5, 0.01, r -> squares(sparse(r, 20_000, 1_000_000, 10), 300, 0.005));
        solve("sparse-dense-support", 0.5, 0.01, r -> squares(sparse(r, 20_000, 200_000, 50), 1500, 0.005));
        solve("sparse-lasso", 1, 0.05, r -> squares(sparse(r, 10_000, 100_000, 10), 600, 0.01));
    }

    private void addOtherLosses() {
        Function<Random, Problem> logistic = r -> classes(gaussian(r, 500, 2000, 0.5, 22), Loss.logistic());
        solve("logistic", 0.5, 6, logistic);
        solve("logistic-lasso", 1, 6, logistic);
        solve("logistic-tall", 0.5, 20, r -> classes(gaussian(r, 20_000, 100, 0.5, 140), Loss.logistic()));
        solve("squared-hinge", 0.1, 3, r -> classes(gaussian(r, 200, 400, 0.5, 14), Loss.squaredHinge()));
        Function<Random, Problem> huber = r -> {
            RandomDesign design = gaussian(r, 300, 800, 0.5, 1);
            double[] b = design.targets(20, 1, z -> z + 0.01 * r.nextGaussian() / r.nextDouble());
            return Problem.linear(design.matrix(), b, Loss.huber(0.01));
        };
        solve("huber", 0.5, 0.01, huber);
        solve("huber-lasso", 1, 0.01, huber);
        solve("poisson", 0.5, 10, r -> {
            RandomDesign design = gaussian(r, 400, 1000, 0.5, 20);
            return Problem.linear(design.matrix(), design.counts(10, 0.2), Loss.poisson())
                    .withIntercept();
        });
        solve("multinomial", 0.5, 8, r -> {
            RandomDesign design = gaussian(r, 400, 300, 0.5, 20);
            return Problem.linear(design.matrix(), design.classes(4, 10, 0.5), Loss.multinomial())
                    .withIntercept();
        });
    }

    private void addOtherForms() {
        solve("non-negative", 0.5, 3e-3, r -> unrelated(uniform(r, 240, 1024)).withNonNegativity());
        solve(
                "ridge",
                0.5,
                0.01,
                r -> squares(gaussian(r, 200, 1000, 0.9, 1), 30, 0.02).withRidge(0.05));
        solve("joint-20", 0.5, 0.05, r -> joint(gaussian(r, 500, 5000, 0, 1), 50, 20));
        solve("joint-100", 0.5, 0.2, r -> joint(gaussian(r, 100, 500, 0, 1), 15, 100));
        solve("joint-1000", 0.5, 1.2, r -> joint(gaussian(r, 100, 500, 0, 1), 15, 1000));
        solve("operator", 0.5, 3e-3, r -> byProducts(gaussian(r, 200, 600, 0, 1)));
        solve("operator-lasso", 1, 3e-3, r -> byProducts(gaussian(r, 200, 600, 0, 1)));
        problems.put("groups", r -> {
            int[] labels = IntStream.range(0, 1000).map(j -> j / 4).toArray();
            return solver(
                    squares(gaussian(r, 300, 1000, 0.7, 1), 25, 0.02),
                    Penalty.lp(0.5, 0.01).withGroups(labels));
        });
        problems.put(
                "residual",
                r -> solver(squares(gaussian(r, 200, 800, 0, 1), 40, 0.01), Penalty.withinResidual(0.5, 0.14)));
        problems.put(
                "basis-pursuit",
                r -> solver(squares(gaussian(r, 200, 800, 0, 1), 40, 0), Penalty.withinResidual(1, 0)));
    }

    private void addPaths() {
        for (double p : new double[] {1, 0.5}) {
            String suffix = p == 1 ? "-lasso" : "";
            problems.put(
                    "path" + suffix,
                    r -> path(squares(gaussian(r, 400, 4000, 0.6, 1), 40, 0.05).withIntercept(), p));
            problems.put(
                    "path-logistic" + suffix, r -> path(classes(gaussian(r, 1000, 1000, 0.6, 30), Loss.logistic()), p));
        }
    }

    private void addFits() {
        fit("fit-wide", FitOptions::defaults, r -> regression(gaussian(r, 300, 3000, 0.6, 17), 20));
        fit("fit-tall", FitOptions::defaults, r -> regression(gaussian(r, 3000, 200, 0.9, 55), 60));
        fit("fit-classes", FitOptions::defaults, r -> twoClasses(gaussian(r, 10_000, 30, 0.6, 100), 0.3));
        fit("fit-sparse", FitOptions::defaults, r -> twoClasses(sparse(r, 2000, 3000, 100), 6));
        fit(
                "fit-ridge",
                () -> FitOptions.defaults().withRidge(0.3).withExponents(0.5, 0.2),
                r -> twoClasses(gaussian(r, 70, 1000, 0.8, 8), 0.5));
        fit(
                "fit-huber",
                () -> FitOptions.defaults().withLoss(Loss.huber(1)),
                r -> regression(gaussian(r, 500, 100, 0.6, 22), 10));
        fit("fit-counts", () -> FitOptions.defaults().withLoss(Loss.poisson()), r -> {
            RandomDesign design = gaussian(r, 1000, 300, 0.6, 30);
            return Dataset.regression(design.matrix(), design.counts(10, 0.2));
        });
        fit("fit-multinomial", FitOptions::defaults, r -> {
            RandomDesign design = gaussian(r, 600, 100, 0.6, 25);
            return Dataset.multiclass(design.matrix(), names(design.classes(4, 10, 0.5)));
        });
    }

    private void solve(String name, double p, double lambda, Function<Random, Problem> problem) {
        problems.put(name, r -> solver(problem.apply(r), Penalty.lp(p, lambda)));
    }

    private void fit(String name, Supplier<FitOptions> options, Function<Random, Dataset> data) {
        problems.put(name, r -> {
            Dataset drawn = data.apply(r);
            return () -> Measurement.of(Fit.of(drawn, options.get().withSolver(CPU)));
        });
    }

    private static Supplier<Measurement> solver(Problem problem, Penalty penalty) {
        return () -> Measurement.of(List.of(Quasinorm.solve(problem, penalty, CPU)));
    }

    /** Follows 40 values of lambda, over which the slope that an entry needs falls thirtyfold. */
    private static Supplier<Measurement> path(Problem problem, double p) {
        return () -> {
            try (Workspace workspace = Quasinorm.open(problem, CPU);
                    LambdaPath path = workspace.path(problem, Penalty.lp(p, 1), CPU)) {
                double largest = path.largestLambda();
                return Measurement.of(IntStream.rangeClosed(1, 40)
                        .mapToObj(k -> path.solve(largest * Math.pow(30, (p - 2) * k / 40)))
                        .toList());
            }
        };
    }

    private static Problem squares(RandomDesign design, int spikes, double noise) {
        return Problem.leastSquares(design.matrix(), design.noisy(spikes, noise));
    }

    private static Problem unrelated(RandomDesign design) {
        return Problem.leastSquares(
                design.matrix(), design.random().doubles(design.matrix().rows()).toArray());
    }

    private static Problem classes(RandomDesign design, Loss loss) {
        return Problem.linear(design.matrix(), design.labels(15, 0.5), loss).withIntercept();
    }

    private static Problem joint(RandomDesign design, int spikes, int sides) {
        int[] support = design.support(spikes);
        double[][] columns = Stream.generate(() -> Arrays.stream(design.image(support, 1))
                        .map(z -> z + 0.01 * design.random().nextGaussian())
                        .toArray())
                .limit(sides)
                .toArray(double[][]::new);
        return Problem.joint(design.matrix(), columns, Loss.squared());
    }

    private static Problem byProducts(RandomDesign design) {
        Matrix a = design.matrix();
        double[][] rows = new double[a.rows()][];
        Arrays.setAll(
                rows,
                i -> IntStream.range(0, a.columns())
                        .mapToDouble(j -> a.get(i, j))
                        .toArray());
        return Problem.leastSquares(Matrix.of(new RowOperator(rows)), design.noisy(40, 0.005));
    }

    private static Dataset regression(RandomDesign design, int spikes) {
        return Dataset.regression(design.matrix(), design.noisy(spikes, 3));
    }

    private static Dataset twoClasses(RandomDesign design, double scale) {
        return Dataset.classification(design.matrix(), names(design.labels(20, scale)));
    }

    private static List<String> names(double[] classes) {
        return Arrays.stream(classes).mapToObj(String::valueOf).toList();
    }

    /** A matrix that shows only its products. */
    private record RowOperator(double[][] entries) implements Operator {
        @Override
        public int rows() {
            return entries.length;
        }

        @Override
        public int columns() {
            return entries[0].length;
        }

        @Override
        public void apply(double[] x, double[] image) {
            Arrays.fill(image, 0);
            for (int i = 0; i < image.length; i++) {
                for (int j = 0; j < x.length; j++) {
                    image[i] += entries[i][j] * x[j];
                }
            }
        }

        @Override
        public void applyTransposed(double[] y, double[] image) {
            Arrays.fill(image, 0);
            for (int i = 0; i < y.length; i++) {
                for (int j = 0; j < image.length; j++) {
                    image[j] += entries[i][j] * y[i];
                }
            }
        }
    }
}
