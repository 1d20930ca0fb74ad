package dev.quasinorm.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.quasinorm.Certificate;
import dev.quasinorm.LambdaPath;
import dev.quasinorm.Method;
import dev.quasinorm.Options;
import dev.quasinorm.Penalty;
import dev.quasinorm.Problem;
import dev.quasinorm.Quasinorm;
import dev.quasinorm.Search;
import dev.quasinorm.Solution;
import dev.quasinorm.Start;
import dev.quasinorm.Status;
import dev.quasinorm.Workspace;
import dev.quasinorm.contract.Reference;
import dev.quasinorm.data.Matrix;
import dev.quasinorm.data.SparseMatrix;
import dev.quasinorm.internal.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefaultMethodTest {
    /** More seeds make a longer run: {@code -Dquasinorm.seeds=20000}. */
    private static final int SEEDS = Integer.getInteger("quasinorm.seeds", 300);

    private static Options searching(Search search) {
        return Options.defaults().withSearch(search);
    }

    @Test
    void findsTheBestOfAllSupportsAndSignsOnSmallCorrelatedProblems() {
        int found = 0;
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(1000L * seed + 1);
            int n = 8 + seed % 5;
            double correlation = new double[] {0.5, 0.9, 0.99}[seed % 3];
            double[][] a = Instance.matrix(6 + random.nextInt(20), n, random::nextGaussian);
            for (double[] row : a) {
                for (int j = 1; j < n; j++) {
                    row[j] = correlation * row[j - 1] + Math.sqrt(1 - correlation * correlation) * row[j];
                }
            }
            double[] b = Reference.apply(
                    a,
                    random.doubles(n)
                            .map(u -> u < 0.4 ? random.nextGaussian() : 0)
                            .toArray());
            Arrays.setAll(b, i -> b[i] + 0.5 * random.nextGaussian());
            Instance instance = new Instance(a, b);
            double p = new double[] {0.1, 0.3, 0.5, 0.8}[seed % 4];
            double lambda = Math.pow(10, random.nextDouble(-2, 0.3));
            double objective =
                    instance.solveAndVerify(p, lambda, Options.defaults()).objective();
            found += objective <= (1 + 1e-7) * Enumeration.lowest(instance, p, lambda) ? 1 : 0;
        }
        System.out.println("The default method found the enumeration's best point in " + found + " of 200 problems.");
        assertThat(found).isGreaterThanOrEqualTo(190);
    }

    @ParameterizedTest
    @MethodSource("dev.quasinorm.solve.Scenario#all")
    void servesEveryLossAndOptionWithACertificateAndNeverRises(Scenario scenario) {
        for (double p : new double[] {0.1, 0.5, 0.9}) {
            double previous = Double.POSITIVE_INFINITY;
            for (Search search : p == 0.5 ? List.of(Search.values()) : List.of(Search.OFF, Search.NORMAL)) {
                List<Double> objectives = new ArrayList<>();
                Solution solution =
                        scenario.solve(p, 0.6, searching(search).withListener(Instance.recording(objectives)));
                objectives.add(solution.objective());
                scenario.verify(p, 0.6, solution);
                assertThat(scenario.check(p, 0.6, solution).holds()).isTrue();
                for (int k = 1; k < objectives.size(); k++) {
                    assertThat(objectives.get(k)).isLessThanOrEqualTo((1 + 1e-13) * objectives.get(k - 1));
                }
                assertThat(solution.objective()).isLessThanOrEqualTo((1 + 1e-13) * previous);
                previous = solution.objective();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5})
    void getsLowerThanThePaperOnCorrelatedColumnsAndRepeatsExactly(double p) {
        Instance instance = Instance.uniform(60, 250, 5);
        Solution solution = instance.solveAndVerify(p, 3e-3, Options.defaults());
        assertThat(solution.objective())
                .isLessThan(0.99
                        * instance.solve(p, 3e-3, Options.defaults().withMethod(Method.IRL1_3))
                                .objective());
        assertThat(instance.solve(p, 3e-3, Options.defaults()).x()).containsExactly(solution.x());
        assertThat(instance.solve(p, 3e-3, Options.defaults().withStart(Start.zero()))
                        .x())
                .containsExactly(solution.x());
    }

    @Test
    void penalisedColumnsThatAreAllZeroLeaveTheInterceptAlone() {
        Problem problem =
                Problem.leastSquares(new double[2][3], new double[] {1, 3}).withIntercept();
        Solution solution = Quasinorm.solve(problem, Penalty.lp(0.5, 0.1));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.intercept()).isCloseTo(2, within(1e-9));
    }

    @Test
    void leavesTheSaddleBetweenEqualColumns() {
        Instance twins = new Instance(new double[][] {{1, 1}}, new double[] {8.25});
        Solution solution =
                twins.solveAndVerify(0.5, 1, searching(Search.OFF).withStart(Start.at(new double[] {4, 4})));
        assertThat(solution.nonzeros()).isEqualTo(1);
    }

    @Test
    void entriesThatReachTheirConstraintTogetherBothStop() {
        Problem problem = Problem.leastSquares(new double[][] {{1, 0}, {0, 1}}, new double[] {-3, -3})
                .withNonNegativity();
        Options options = Options.defaults().withStart(Start.at(new double[] {1, 1}));
        assertThat(Quasinorm.solve(problem, Penalty.lp(0.5, 0.1), options).x()).containsExactly(0, 0);
    }

    @Test
    void aPathDoesNotDependOnTheMeansOfColumnsWhenThereIsAnIntercept() {
        Instance instance = Instance.gaussian(30, 10, 2, 1);
        List<Solution> solutions = new ArrayList<>();
        // The path itself must allow for the first shift. The second is far enough for a centred copy of A.
        for (double shift : new double[] {0, 5, 95}) {
            Arrays.stream(instance.a()).forEach(row -> Arrays.setAll(row, j -> row[j] + shift));
            Problem problem = instance.problem().withIntercept();
            try (Workspace workspace = Quasinorm.open(problem, Options.defaults());
                    LambdaPath path = workspace.path(problem, Penalty.lp(0.5, 1), Options.defaults())) {
                solutions.add(path.solve(path.largestLambda() / 10));
            }
        }
        assertThat(solutions.get(0).support()).containsExactly(0, 5);
        assertThat(solutions.get(1).x()).containsExactly(solutions.get(0).x(), within(1e-6));
        assertThat(solutions.get(2).x()).containsExactly(solutions.get(0).x(), within(1e-6));
    }

    @Test
    void recoversSignalsFromExactDataWhereTheLassoFails() {
        int byLasso = 0;
        int byRoot = 0;
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            double[][] a = Instance.matrix(50, 128, random::nextGaussian);
            double[] x = Arrays.copyOf(
                    DoubleStream.generate(random::nextGaussian).limit(20).toArray(), 128);
            Instance instance = new Instance(a, Reference.apply(a, x));
            Predicate<Solution> recovers =
                    solution -> Arrays.stream(Vectors.axpy(solution.x(), -1, x)).allMatch(e -> Math.abs(e) < 1e-2);
            byLasso += recovers.test(instance.solve(1, 1e-5, Options.defaults())) ? 1 : 0;
            byRoot += recovers.test(instance.solve(0.5, 1e-6, Options.defaults())) ? 1 : 0;
        }
        assertThat(byRoot).isGreaterThanOrEqualTo(byLasso + 3);
    }

    @Test
    void aSupportAsLargeAsTheRowsIsCertified() {
        Instance instance = Instance.uniform(25, 40, 1);
        Solution solution = instance.solveAndVerify(0.9, 1e-7, Options.defaults());
        assertThat(solution.nonzeros()).isEqualTo(25);
        assertThat(Quasinorm.check(instance.problem(), Penalty.lp(0.9, 1e-7), solution.x())
                        .holds())
                .isTrue();
    }

    @Test
    void aSupportTooLargeToFactorIsSolvedByProducts() {
        int n = 6000;
        Random random = new Random(1);
        int[] rows = IntStream.range(0, 2 * n).map(k -> (k + 1) / 2).toArray();
        double[] values =
                IntStream.range(0, 2 * n).mapToDouble(k -> k % 2 == 0 ? 1 : 0.5).toArray();
        Matrix a = SparseMatrix.ofColumns(
                n + 1, n, IntStream.rangeClosed(0, n).map(j -> 2 * j).toArray(), rows, values);
        Problem problem = Problem.leastSquares(a, random.doubles(n + 1, -1, 1).toArray());
        Solution solution = Quasinorm.solve(problem, Penalty.lp(0.5, 0.005));
        assertThat(solution.converged()).isTrue();
        assertThat(solution.nonzeros()).isGreaterThan(4096);
        assertThat(Quasinorm.check(problem, Penalty.lp(0.5, 0.005), solution.x())
                        .holds())
                .isTrue();
    }

    @Test
    void degenerateProblemsEndCertified() {
        List<String> failures = new ArrayList<>();
        // The first three lead the search to huge entries on nearly equal columns, where no test can hold.
        for (int seed : IntStream.concat(IntStream.of(618, 2229, 2489), IntStream.range(0, SEEDS))
                .toArray()) {
            Random random = new Random(977L * seed + 3);
            Scenario scenario = Scenario.of(
                    Scenario.LOSSES.get(random.nextInt(4)), 2 + random.nextInt(30), 3 + random.nextInt(30), seed);
            degrade(scenario.a(), random);
            double p = new double[] {0.001, 0.1, 0.5, 0.9, 0.999, 1}[random.nextInt(6)];
            double lambda = Math.pow(10, random.nextDouble(-5, 1));
            Start start = random.nextInt(4) == 0
                    ? Start.at(random.doubles(scenario.factors().length).toArray())
                    : Start.l1();
            Solution solution = scenario.solve(p, lambda, Options.defaults().withStart(start));
            Certificate certificate = scenario.check(p, lambda, solution);
            if (solution.status() != Status.UNBOUNDED && !(solution.converged() && certificate.holds())) {
                failures.add(seed + " " + scenario + " p=" + p + " " + (float) lambda + " " + solution + " "
                        + certificate.firstOrderHolds() + " " + certificate.leastEigenvalue() + " "
                        + certificate.improvement());
            }
        }
        assertThat(failures).as(failures.size() + " of " + SEEDS).isEmpty();
    }

    /** Makes some columns zero, equal, collinear, nearly equal or of another scale. */
    static void degrade(double[][] a, Random random) {
        for (int j = 2; j < a[0].length; j++) {
            int kind = random.nextInt(12);
            double scale = Math.pow(10, random.nextInt(7) - 3);
            for (double[] row : a) {
                row[j] = switch (kind) {
                    case 0 -> 0;
                    case 1 -> row[j - 1];
                    case 2 -> row[j - 1] - 2 * row[j - 2];
                    case 3 -> row[j - 1] + 1e-6 * row[j];
                    case 4 -> scale * row[j];
                    default -> row[j];
                };
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.5})
    void columnsOfUnequalLengthDoNotHideAPlantedSupport(double p) {
        Instance even = Instance.gaussian(100, 400, 5, 3);
        double[] lengths =
                new Random(3).doubles(400, -1, 1).map(e -> Math.pow(10, e)).toArray();
        Arrays.stream(even.a()).forEach(row -> Arrays.setAll(row, j -> row[j] * lengths[j]));
        double[] planted = new double[400];
        Arrays.setAll(planted, j -> j % 80 == 0 ? 1 / lengths[j] : 0);
        Instance uneven = new Instance(even.a(), Reference.apply(even.a(), planted));
        assertThat(uneven.solveAndVerify(p, 1e-4, Options.defaults()).support()).containsExactly(0, 80, 160, 240, 320);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 0.25})
    void spikesSeenThroughALowPassFilterAreNotSmeared(double lambda) {
        int n = 1000;
        double[][] a = new double[100][n];
        for (int i = 0; i < a.length; i++) {
            double frequency = 2 * Math.PI * (1 + i / 2) / n;
            double phase = i % 2 * Math.PI / 2;
            Arrays.setAll(a[i], j -> Math.cos(frequency * j - phase));
        }
        double[] planted = new double[n];
        int[] places = {84, 217, 408, 686, 802};
        Arrays.stream(places).forEach(j -> planted[j] = j % 3 == 0 ? -1.5 : 1 + j / 1000.0);
        assertThat(new Instance(a, Reference.apply(a, planted))
                        .solveAndVerify(0.5, lambda, Options.defaults())
                        .support())
                .containsExactly(places);
    }
}
