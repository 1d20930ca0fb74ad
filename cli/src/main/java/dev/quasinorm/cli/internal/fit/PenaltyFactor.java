package dev.quasinorm.cli.internal.fit;

import dev.quasinorm.cli.internal.common.Text;
import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One {@code --penalty-factor}.
 *
 * @param name a feature such as {@code site=Oslo}, or a column, which stands for all its levels
 */
record PenaltyFactor(String name, double value) {
    private static final int NAMES_SHOWN = 8;

    static PenaltyFactor parse(String argument) {
        int split = argument.lastIndexOf('=');
        String complaint =
                "--penalty-factor is '" + argument + "', but must be NAME=VALUE with a finite number from 0 up";
        try {
            double value = Double.parseDouble(argument.substring(split + 1));
            if (split < 1 || value < 0 || !Double.isFinite(value)) {
                throw new InvalidInputException(complaint);
            }
            return new PenaltyFactor(argument.substring(0, split), value);
        } catch (NumberFormatException e) {
            throw new InvalidInputException(complaint, e);
        }
    }

    /** Returns a factor for each feature: the last that names it, or else 1. */
    static double[] spread(List<PenaltyFactor> factors, List<Feature> features) {
        double[] values = new double[features.size()];
        Arrays.fill(values, 1);
        for (PenaltyFactor factor : factors) {
            for (int j : factor.find(features)) {
                values[j] = factor.value();
            }
        }
        return values;
    }

    /** As with the other flags, another letter case will do where it leaves no doubt. */
    private int[] find(List<Feature> features) {
        List<String> spellings = features.stream()
                .flatMap(feature -> Stream.of(feature.column(), feature.name()))
                .filter(name::equalsIgnoreCase)
                .distinct()
                .toList();
        if (spellings.isEmpty()) {
            throw new InvalidInputException("--penalty-factor names \"" + name + "\", which is not among the features: "
                    + quoted(features.stream().map(Feature::name))
                    + (features.size() > NAMES_SHOWN ? " and more" : "")
                    + (name.contains(",") ? "; give the flag once for each" : ""));
        }
        if (spellings.size() > 1 && !spellings.contains(name)) {
            throw new InvalidInputException(
                    "--penalty-factor names \"" + name + "\", which could be any of " + quoted(spellings.stream()));
        }
        String meant = spellings.contains(name) ? name : spellings.get(0);
        return IntStream.range(0, features.size())
                .filter(j -> features.get(j).column().equals(meant)
                        || features.get(j).name().equals(meant))
                .toArray();
    }

    private static String quoted(Stream<String> names) {
        return names.limit(NAMES_SHOWN).map(Text::printable).collect(Collectors.joining("\", \"", "\"", "\""));
    }
}
