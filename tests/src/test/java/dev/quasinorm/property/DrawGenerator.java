package dev.quasinorm.property;

import dev.quasinorm.Method;
import dev.quasinorm.Search;
import dev.quasinorm.Subproblem;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.OptionalInt;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Draws scenarios. A few of them are combinations that must be refused. */
final class DrawGenerator {
    private final SplittableRandom random;
    private final LossFormula loss;
    private final boolean complex;
    private final MatrixForm form;
    private final int rows;
    private final int columns;
    private final int width;

    private DrawGenerator(SplittableRandom random, Venue venue, boolean wide) {
        this.random = random;
        loss = chance(0.25) ? LossFormula.SQUARED : oneOf(LossFormula.values());
        complex = loss == LossFormula.SQUARED && chance(0.2);
        int size = chance(0.9) ? 30 : chance(0.95) ? 100 : 400;
        rows = wide ? random.nextInt(30, 90) : count(4, size + 10);
        columns = wide ? random.nextInt(600, 1500) : count(3, size);
        width = loss == LossFormula.MULTINOMIAL
                ? Math.max(2, Math.min(rows, random.nextInt(2, 6)))
                : (complex ? 2 : 1) * (chance(0.12) ? random.nextInt(2, 4) : 1);
        MatrixForm any = chance(0.15) ? MatrixForm.OPERATOR : oneOf(MatrixForm.values());
        form = venue.storage().isPresent() || (any == MatrixForm.CALLBACK && width > 1) ? MatrixForm.SPARSE : any;
    }

    static Draw draw(SplittableRandom random, Venue venue) {
        return new DrawGenerator(random, venue, false).draw(venue);
    }

    /** Draws a table with so many columns that a fit screens them, and may leave out one that should enter. */
    static Draw wideTable(SplittableRandom random, Venue venue) {
        return Stream.generate(() -> new DrawGenerator(random, venue, true).draw(venue))
                .filter(draw -> draw.sparsity().kind() == Draw.LevelKind.LAMBDA && FitCheck.suits(draw))
                .findFirst()
                .orElseThrow();
    }

    private Draw draw(Venue venue) {
        boolean linear = form != MatrixForm.CALLBACK;
        Draw.Terms terms = new Draw.Terms(
                loss,
                magnitude(-2, 1),
                complex,
                linear && chance(width == 1 || loss == LossFormula.MULTINOMIAL ? 0.5 : 0.02),
                chance(width == 1 ? 0.2 : 0.02),
                chance(0.15) ? magnitude(-4, 1) : 0);
        double[][] planted = planted(terms);
        DrawnData data = data();
        Set<Quirk> quirks = EnumSet.noneOf(Quirk.class);
        Draw.Sparsity unit = sparsity(terms);
        Draw draw = new Draw(data, terms, unit, settings(venue), quirks, planted);
        double noise = oneOf(0.0, 0.01, 0.3, 1.0, 3.0);
        double[][] z = new PlainObjective(draw, 0).predictions(planted);
        Arrays.setAll(data.y(), i -> loss.draw(z[i], noise, random));
        while (chance(0.5)) {
            quirks.add(oneOf(Quirk.values()));
        }
        quirks.forEach(quirk -> quirk.apply(data, loss, random));
        if (loss == LossFormula.MULTINOMIAL) {
            data.y()[random.nextInt(rows)][0] = width - 1; // The largest index sets the number of classes.
        }
        Draw stored = form.isSingle()
                ? draw.with(data.mapColumns(
                        row -> Arrays.stream(row).map(t -> (float) t).toArray()))
                : draw;
        return stored.with(level(stored));
    }

    private double[][] planted(Draw.Terms terms) {
        double[][] point = new double[columns + 1][width];
        for (int j : random.ints(random.nextInt(1, 3 + columns / 6), 0, columns).toArray()) {
            Arrays.setAll(point[j], k -> (terms.nonNegative() || chance(0.5) ? 1 : -1) * random.nextDouble(0.3, 2));
        }
        Arrays.setAll(point[columns], k -> terms.intercept() ? random.nextGaussian() : 0);
        return point;
    }

    private DrawnData data() {
        double[][] offsets = new double[rows][];
        double spread = chance(0.25) ? oneOf(0.5, 3.0) : 0;
        double shift = spread > 0 && chance(0.2) ? random.nextDouble(-12, 12) : 0;
        Arrays.setAll(offsets, i -> DrawnData.tabulate(width, k -> shift + spread * random.nextGaussian()));
        int kind = random.nextInt(8);
        double[] weights = DrawnData.tabulate(rows, i -> switch (kind) {
            case 0 -> random.nextInt(i == 0 ? 1 : 0, 4);
            case 1 -> random.nextDouble(0.1, 2);
            case 2 -> magnitude(-2, 2);
            default -> 1;
        });
        return new DrawnData(
                matrix(),
                complex && chance(0.7) ? matrix() : new double[rows][columns],
                new double[rows][],
                offsets,
                weights);
    }

    private double[][] matrix() {
        double correlation = oneOf(0.0, 0.0, 0.5, 0.95);
        double density = oneOf(1.0, 1.0, 0.5, 0.15);
        double mean = chance(0.15) ? 2 : 0;
        double[][] a = new double[rows][columns];
        for (double[] row : a) {
            double entry = random.nextGaussian();
            for (int j = 0; j < columns; j++) {
                entry = correlation * entry + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
                row[j] = chance(density) ? mean + entry : 0;
            }
        }
        return a;
    }

    private Draw.Sparsity sparsity(Draw.Terms terms) {
        boolean grouped = chance(terms.nonNegative() ? 0.02 : 0.2);
        int[] groups = IntStream.range(0, columns)
                .map(j -> grouped ? random.nextInt(1 + columns / 2) : j)
                .toArray();
        double free = chance(0.25) ? oneOf(0.05, 0.2) : 0;
        boolean uneven = chance(0.3);
        double[] ofGroups = DrawnData.tabulate(columns, group -> chance(free) ? 0 : uneven ? magnitude(-1, 1) : 1);
        double p = oneOf(1.0, 1.0, 1.0, 0.5, 0.5, 0.9, 0.7, 0.3, 0.1, 0.001, 0.999);
        return new Draw.Sparsity(p, Draw.LevelKind.LAMBDA, 1, DrawnData.pick(ofGroups, groups), groups);
    }

    private Draw.Settings settings(Venue venue) {
        Method method = chance(0.85)
                ? Method.AUTO
                : oneOf(Method.IRL1_1, Method.IRL1_2, Method.IRL1_3, Method.IRL2_1, Method.IRL2_2);
        boolean exact = (method == Method.IRL1_1 || method == Method.IRL1_3) && form.isStored() && chance(0.4);
        Search search =
                method != Method.AUTO || chance(0.4) ? Search.OFF : chance(0.97) ? Search.NORMAL : Search.THOROUGH;
        Draw.WorkLimits limits = new Draw.WorkLimits(
                chance(0.08) ? OptionalInt.of((int) magnitude(-0.5, 2.5)) : OptionalInt.empty(),
                form != MatrixForm.CALLBACK && chance(0.12)
                        ? OptionalInt.of((int) magnitude(1, 3.5))
                        : OptionalInt.empty());
        return new Draw.Settings(venue, form, method, exact ? Subproblem.EXACT : Subproblem.LINEARIZED, search, limits);
    }

    /** Sets the penalty's level by the data, from one that leaves every entry zero to none at all. */
    private Draw.Sparsity level(Draw draw) {
        Draw.Sparsity unit = draw.sparsity();
        PlainObjective f = new PlainObjective(draw, 0);
        double misfit = f.at(draw.planted()).loss();
        if (form != MatrixForm.CALLBACK && chance(loss == LossFormula.SQUARED ? 0.35 : 0.01)) {
            boolean bounded = chance(0.75);
            double level = bounded ? Math.sqrt(2 * misfit) * oneOf(0.0, 0.5, 1.01, 1.01, 2.0) : magnitude(-3, 0.5);
            return new Draw.Sparsity(
                    unit.p(),
                    bounded ? Draw.LevelKind.RESIDUAL : Draw.LevelKind.NOISE,
                    level,
                    unit.factors(),
                    unit.groups());
        }
        return unit.at(chance(0.03) ? 0 : rows * (chance(0.85) ? magnitude(-2.5, 0) : magnitude(-6, -2.5)));
    }

    /** Draws a number of rows or columns below a bound, or rarely below a tiny one. */
    private int count(int tiny, int usual) {
        return chance(0.06) ? random.nextInt(1, tiny) : random.nextInt(2, usual);
    }

    private boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    private double magnitude(double leastExponent, double mostExponent) {
        return Math.pow(10, random.nextDouble(leastExponent, mostExponent));
    }

    @SafeVarargs
    private <T> T oneOf(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
