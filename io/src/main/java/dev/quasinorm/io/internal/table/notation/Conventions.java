package dev.quasinorm.io.internal.table.notation;

import dev.quasinorm.io.internal.source.Encodings;
import java.nio.charset.Charset;
import java.util.Optional;

/** What a user says about a file where its content could be read in two ways. */
public record Conventions(Optional<Charset> encoding, Optional<Notation> dateOrder) {
    public static final Conventions NONE = new Conventions(Optional.empty(), Optional.empty());

    public Conventions withEncoding(String name) {
        return new Conventions(Optional.of(Encodings.named(name)), dateOrder);
    }

    public Conventions withDayFirst(boolean dayFirst) {
        return new Conventions(encoding, Optional.of(dayFirst ? Notation.DAY_FIRST : Notation.MONTH_FIRST));
    }
}
