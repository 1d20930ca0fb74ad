package dev.quasinorm.io.model;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.table.prediction.PredictionRules;
import java.util.Collection;
import java.util.List;

/** How a table is read for {@link SavedModel#read}. Instances are immutable. */
public final class PredictionRequest {
    private final PredictionRules rules;

    private PredictionRequest(PredictionRules rules) {
        this.rules = rules;
    }

    /** Accepts gaps, and carries no column. */
    public static PredictionRequest defaults() {
        return new PredictionRequest(new PredictionRules(false, List.of(), Conventions.NONE));
    }

    /** Sets whether a gap is refused in a column that had none in fitting. */
    public PredictionRequest withStrict(boolean strict) {
        return new PredictionRequest(new PredictionRules(strict, rules.carried(), rules.conventions()));
    }

    /** Sets the columns, such as an identifier, whose cells are wanted beside the predictions. */
    public PredictionRequest withCarried(Collection<String> columns) {
        return new PredictionRequest(new PredictionRules(rules.strict(), List.copyOf(columns), rules.conventions()));
    }

    /**
     * Sets the encoding of a text file, which is otherwise told from its content.
     *
     * @param encoding its name as Java, Python or R spell it
     * @throws InvalidInputException if there is no such encoding
     */
    public PredictionRequest withEncoding(String encoding) {
        return with(rules.conventions().withEncoding(encoding));
    }

    /** Says whether 01/02/2024 is in February, for a column whose dates do not tell. The default is as in fitting. */
    public PredictionRequest withDayFirst(boolean dayFirst) {
        return with(rules.conventions().withDayFirst(dayFirst));
    }

    private PredictionRequest with(Conventions conventions) {
        return new PredictionRequest(new PredictionRules(rules.strict(), rules.carried(), conventions));
    }

    PredictionRules rules() {
        return rules;
    }
}
