package dev.quasinorm.cli.internal.common;

import dev.quasinorm.Loss;
import dev.quasinorm.data.InvalidInputException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose a loss. */
public final class LossArguments {
    @Option(
            names = "--loss",
            paramLabel = "NAME",
            completionCandidates = Names.class,
            description = "${COMPLETION-CANDIDATES}.")
    private @Nullable String name;

    @Option(
            names = "--huber-delta",
            paramLabel = "D",
            description = "The residual at which the Huber loss turns linear. Default: 1.")
    private @Nullable Double delta;

    /** The values of {@code --loss}, for help and completion. */
    static final class Names implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("squared", "logistic", "huber", "squared-hinge").iterator();
        }
    }

    /** Returns the loss, if one was named. */
    public Optional<Loss> loss() {
        Optional<Loss> loss = Optional.ofNullable(name).map(given -> Loss.named(given.toLowerCase(Locale.ROOT)));
        if (delta == null) {
            return loss;
        }
        if (loss.isEmpty() || loss.get().delta().isEmpty()) {
            throw new InvalidInputException("--huber-delta needs --loss huber");
        }
        return Optional.of(Loss.huber(delta));
    }
}
