package dev.quasinorm.io.internal.table.input;

import dev.quasinorm.data.Matrix;
import dev.quasinorm.io.internal.source.MessageText;
import java.io.IOException;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;

/** The columns of a file in any format. Its names are known at once, and its cells after {@link #load}. */
public interface InputTable {
    /** Where the names of the columns come from. */
    enum Naming {
        HEADER,
        /** The columns are numbered from 1. */
        POSITION,
        /** The label comes first, and the other columns are named by their index. */
        LIBSVM
    }

    /** Receives the numbers of a column. */
    @FunctionalInterface
    interface NumberVisitor {
        /** Takes a value, which is NaN if the cell is missing, and infinite if it is anything else but a number. */
        void visit(int row, double value);
    }

    Naming naming();

    List<String> names();

    default List<String> names(Collection<Integer> columns) {
        return columns.stream().map(names()::get).toList();
    }

    /** Returns a column's number in the file, from 1. */
    default int position(int column) {
        return column + 1;
    }

    /** Returns the number of the last column, which counts the empty ones before the first. */
    default int lastPosition() {
        return position(names().size() - 1);
    }

    /**
     * Reads the columns that will be asked for. Call it once.
     *
     * @param text the columns whose numbers and gaps keep their spelling
     * @param everyRow whether a row with no filled cell counts, if it lies between others
     */
    default void load(BitSet numeric, BitSet text, boolean everyRow) throws IOException {}

    /** Refuses numbers whose points and commas contradict each other, or may separate thousands. */
    default void requireOneDecimalMark(BitSet numeric) {}

    /** Refuses a column of amounts whose points and commas contradict each other. */
    default void requireAlikeAmounts(int column) {}

    /** Tells whether any numeric column has a number with a point. */
    default boolean hasDecimalPoints() {
        return false;
    }

    /** Tells whether a column may hold anything but plain numbers and gaps. */
    default boolean hasText(int column) {
        return false;
    }

    int rows();

    /** Visits a numeric column from top to bottom. A sparse table leaves out zeros. */
    void visit(int column, NumberVisitor visitor);

    /** Returns a cell as text. */
    String text(int row, int column);

    /** Returns a cell as text that will be kept, and refuses it if it is garbled. */
    default String label(int row, int column) {
        return text(row, column);
    }

    /** Returns what names a row for a message, as a line or a row of the file. */
    IntFunction<String> places();

    /** Names a cell for a message. */
    default String place(int row, int column) {
        return places().apply(row) + ", column " + position(column)
                + (naming() == Naming.HEADER ? " (" + MessageText.quote(names().get(column)) + ")" : "");
    }

    /** Returns the number of entries that a sparse table stores, and nothing for a dense one. */
    default OptionalInt sparseEntries() {
        return OptionalInt.empty();
    }

    /**
     * Returns some numeric columns, in increasing order, as a matrix that shares their memory, if that is worthwhile.
     */
    default Optional<Matrix> view(int[] columns) {
        return Optional.empty();
    }

    default boolean isSingle() {
        return false;
    }
}
