package dev.quasinorm.property;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;

/**
 * Draws and judges scenarios, and collects every fault. A seed fixes the whole of one.
 *
 * <p>The property {@code quasinorm.property.seeds} chooses them, as in {@code 17,40-90}. With {@code
 * quasinorm.property.seconds} the run also ends after that time.
 */
public final class PropertyRun {
    /** One seed in so many also fits a wide table. That is slow on the other backends, which share the screening. */
    private static final int WIDE_TABLE_PERIOD = 40;

    private PropertyRun() {}

    /** Requires that no scenario has a fault, by default among the given seeds. */
    public static void check(Venue venue, String seeds) {
        long limit = TimeUnit.SECONDS.toNanos(Long.getLong("quasinorm.property.seconds", Long.MAX_VALUE));
        long began = System.nanoTime();
        Map<String, List<Long>> faults = new TreeMap<>();
        long draws = 0;
        for (String range :
                System.getProperty("quasinorm.property.seeds", seeds).split(",")) {
            String[] ends = range.split("-");
            long last = Long.parseLong(ends[ends.length - 1]);
            for (long seed = Long.parseLong(ends[0]); seed <= last && System.nanoTime() - began < limit; seed++) {
                draws++;
                for (String kind : faultOf(seed, venue).stream().toList()) {
                    faults.computeIfAbsent(kind, first -> new ArrayList<>()).add(seed);
                }
            }
        }
        System.out.println(draws + " scenarios were drawn on " + venue.backend());
        assertThat(faults)
                .as("the seeds of each kind of fault, in %d draws", draws)
                .isEmpty();
    }

    static Optional<String> faultOf(long seed, Venue venue) {
        SplittableRandom random = new SplittableRandom(seed);
        Draw draw = DrawGenerator.draw(random, venue);
        try {
            judge(draw, random);
            if (seed % WIDE_TABLE_PERIOD == 0 && venue.backend().equals("cpu")) {
                draw = DrawGenerator.wideTable(random, venue);
                new FitCheck(draw.withDefaults()).check();
            }
            return Optional.empty();
        } catch (Fault fault) {
            System.out.println("seed " + seed + ": " + fault.getMessage() + "\n    of " + draw);
            return Optional.of(fault.kind());
        } catch (RuntimeException e) {
            System.out.println("seed " + seed + ": " + e + " at "
                    + Arrays.stream(e.getStackTrace()).limit(6).toList() + "\n    of " + draw);
            return Optional.of(e.getClass().getSimpleName());
        }
    }

    static void judge(Draw draw, SplittableRandom random) {
        int use = random.nextInt(10);
        boolean plain = draw.sparsity().kind() == Draw.LevelKind.LAMBDA
                && draw.settings().form() != MatrixForm.CALLBACK;
        if (use == 0 && plain) {
            Invariances.checkBatch(draw, random);
        } else if (use == 1 && plain) {
            Invariances.checkPath(draw.withDefaults());
        } else if (use <= 4 && plain && FitCheck.suits(draw)) {
            new FitCheck(draw.withDefaults()).check();
        } else {
            Invariances.checkSolve(draw, random);
        }
    }
}
