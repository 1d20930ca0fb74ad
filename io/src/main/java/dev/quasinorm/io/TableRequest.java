package dev.quasinorm.io;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.table.notation.Conventions;
import dev.quasinorm.io.internal.table.training.Role;
import dev.quasinorm.io.internal.table.training.Roles;
import dev.quasinorm.io.internal.table.training.TrainingReader;
import dev.quasinorm.io.internal.table.training.TrainingRules;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * What the columns of a table are for. Every column that is not named here is a feature, and must be numbers unless
 * there is {@linkplain #withPreparation preparation}.
 *
 * <p>A name matches the column with that very name or, failing that, the only one that has it in another letter case.
 * Where a file has no names, a column's name is its number from 1. Instances are immutable.
 */
public final class TableRequest {
    private final Roles roles;
    private final Preparation preparation;
    private final boolean dropsMissing;
    private final Conventions conventions;

    private TableRequest(Roles roles, Preparation preparation, boolean dropsMissing, Conventions conventions) {
        this.roles = roles;
        this.preparation = preparation;
        this.dropsMissing = dropsMissing;
        this.conventions = conventions;
    }

    /** Asks for a column as the target. */
    public static TableRequest forTarget(String column) {
        return forImpliedTarget().with(Role.TARGET, List.of(column));
    }

    /** Asks for the labels of a LIBSVM file as the target. Any other file is refused, with the names of its columns. */
    public static TableRequest forImpliedTarget() {
        return new TableRequest(Roles.NONE, Preparation.NONE, false, Conventions.NONE);
    }

    /** Takes the weight of each row from a column. No weight may be negative, and one must be positive. */
    public TableRequest withWeights(String column) {
        return with(Role.WEIGHTS, List.of(column));
    }

    /** Takes a known term of each row's linear predictor from a column. */
    public TableRequest withOffset(String column) {
        return with(Role.OFFSET, List.of(column));
    }

    /** Takes from a column the labels of rows that must share a fold. */
    public TableRequest withFoldBy(String column) {
        return with(Role.FOLD_BY, List.of(column));
    }

    /** Sets the columns to leave out, whatever they hold. */
    public TableRequest withIgnored(Collection<String> columns) {
        return with(Role.IGNORED, columns);
    }

    /** Sets the columns to encode as one indicator for each of their values. */
    public TableRequest withCategorical(Collection<String> columns) {
        return with(Role.CATEGORICAL, columns);
    }

    private TableRequest with(Role role, Collection<String> columns) {
        return new TableRequest(roles.with(role, columns), preparation, dropsMissing, conventions);
    }

    /** Sets whether a row that lacks a value in a column in use is dropped, with a notice. */
    public TableRequest withDropMissing(boolean drop) {
        return new TableRequest(roles, preparation, drop, conventions);
    }

    /** Sets how much is done to the table. The default is {@link Preparation#NONE}. */
    public TableRequest withPreparation(Preparation preparation) {
        return new TableRequest(roles, Objects.requireNonNull(preparation, "preparation"), dropsMissing, conventions);
    }

    /**
     * Sets the encoding of a text file, which is otherwise told from its content.
     *
     * @param encoding its name as Java, Python or R spell it
     * @throws InvalidInputException if there is no such encoding
     */
    public TableRequest withEncoding(String encoding) {
        return new TableRequest(roles, preparation, dropsMissing, conventions.withEncoding(encoding));
    }

    /** Says whether 01/02/2024 is in February, for a column whose dates do not tell. */
    public TableRequest withDayFirst(boolean dayFirst) {
        return new TableRequest(roles, preparation, dropsMissing, conventions.withDayFirst(dayFirst));
    }

    Table read(Path file, Consumer<String> notices) {
        TrainingRules rules =
                new TrainingRules(preparation != Preparation.NONE, preparation == Preparation.AUTOMATIC, dropsMissing);
        return new Table(TrainingReader.read(file, roles, rules, conventions, notices), preparation);
    }
}
