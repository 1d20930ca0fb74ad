package dev.quasinorm.io.internal.table.columns;

import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.notation.Amount;
import dev.quasinorm.io.internal.table.notation.Dates;
import dev.quasinorm.io.internal.table.notation.Notation;
import dev.quasinorm.io.internal.text.Cells;
import dev.quasinorm.io.internal.text.NumberReader;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The distinct cells of a column in the rows that count, and what they say about its kind. */
public final class ColumnSurvey {
    /** Odd cells are few, and so more likely faults than categories, below this count or below this share. */
    private static final int FEW_CELLS = 10;

    private static final double FEW_SHARE = 0.05;

    /** Whole numbers among words are categories, as in 0, 1, 2 and 3+, up to so many distinct cells. */
    private static final int MOST_CODES = 25;

    /** They are codes too if this share of the cells is other text in many spellings, as among ticket numbers. */
    private static final double CODED_SHARE = 0.01;

    private static final int FEWEST_IDENTIFIERS = 10;
    private static final int FEWEST_WORDS_IN_PROSE = 4;

    /** Each amount has its unit as its form. */
    private static final String NUMBER = "";

    private static final String DATE = "date";
    private static final String WORD = "word";

    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private final int rows;
    private final boolean decimalPoints;

    /**
     * A way to read a column as numbers.
     *
     * @param odd the cells that do not suit the rest, even if the notation could read them
     */
    public record Interpretation(Notation notation, Set<String> odd) {}

    public ColumnSurvey(InputTable table, int column, int[] rows) {
        for (int row : rows) {
            counts.merge(table.text(row, column), 1, Integer::sum);
        }
        counts.keySet().removeIf(Cells::isMissingLabel);
        this.rows = rows.length;
        decimalPoints = table.hasDecimalPoints();
    }

    /** Returns the distinct cells that are not missing, in the order of the file. */
    public Set<String> cells() {
        return counts.keySet();
    }

    /** Tells whether every row has the same cell. */
    public boolean isConstant() {
        return counts.size() == 1 && count(cells()) == rows;
    }

    /** Tells whether the text is names, codes or prose, which are too seldom repeated to learn from. */
    public boolean isIdentifierOrProse() {
        int distinct = counts.size();
        if (distinct < FEWEST_IDENTIFIERS) {
            return distinct == rows && rows > 2;
        }
        List<String> single = cells().stream()
                .filter(cell -> counts.getOrDefault(cell, 0) == 1)
                .toList();
        long words = single.stream()
                .mapToLong(cell -> cell.chars().filter(c -> c == ' ').count() + 1)
                .sum();
        return 2L * distinct > count(cells())
                || (2 * single.size() > distinct && words >= (long) FEWEST_WORDS_IN_PROSE * single.size());
    }

    /** Returns how the column reads as numbers, unless it is text. */
    public Optional<Interpretation> reading(Optional<Notation> dateOrder) {
        List<String> values =
                cells().stream().filter(cell -> !Cells.isMissing(cell)).toList();
        if (values.stream().anyMatch(Cells::isLogical)
                && values.stream().mapToDouble(Notation.LOGICAL::read).allMatch(value -> value == 0 || value == 1)) {
            return Optional.of(new Interpretation(Notation.LOGICAL, Set.of()));
        }
        Map<String, List<String>> forms = values.stream().collect(Collectors.groupingBy(ColumnSurvey::form));
        long total = count(values);
        return forms.entrySet().stream()
                .filter(form -> !form.getKey().equals(WORD) && 2 * count(form.getValue()) > total)
                .findFirst()
                .flatMap(form -> {
                    Set<String> odd = new HashSet<>(values);
                    form.getValue().forEach(odd::remove);
                    return reading(form.getKey(), form.getValue(), odd, dateOrder);
                });
    }

    private Optional<Interpretation> reading(
            String form, List<String> usual, Set<String> odd, Optional<Notation> dateOrder) {
        if (form.equals(DATE)) {
            return !odd.isEmpty() && usual.stream().allMatch(Dates::lacksDay)
                    ? Optional.empty()
                    : Optional.of(new Interpretation(Dates.order(usual, dateOrder), odd));
        }
        if (areCodes(usual, odd)) {
            return Optional.empty();
        }
        return Optional.of(
                new Interpretation(form.equals(NUMBER) && !areGrouped(usual) ? Notation.NUMBER : Notation.AMOUNT, odd));
    }

    private static String form(String cell) {
        if (Cells.isNumber(cell)) {
            return NUMBER;
        }
        return Amount.parse(cell).map(Amount::unit).orElseGet(() -> Dates.isDate(cell) ? DATE : WORD);
    }

    private boolean areCodes(List<String> numbers, Set<String> odd) {
        long others = count(odd);
        double share = (double) others / (double) (others + count(numbers));
        return others >= FEW_CELLS
                && ((share >= FEW_SHARE && counts.size() <= MOST_CODES)
                        || (share >= CODED_SHARE && odd.size() >= FEW_CELLS))
                && numbers.stream().allMatch(cell -> Cells.parse(cell) % 1 == 0);
    }

    /** Tells whether thousands are separated throughout, in more than a few cells, and cannot be decimals. */
    private boolean areGrouped(List<String> numbers) {
        List<String> grouped = new ArrayList<>();
        for (String cell : numbers) {
            Optional<Amount> amount = Amount.parse(cell);
            if (amount.isPresent() && amount.get().grouped()) {
                grouped.add(cell);
            } else if (Math.abs(Cells.parse(cell)) >= 1000) {
                return false;
            }
        }
        return grouped.size() > 2
                && count(grouped) >= FEW_SHARE * count(numbers)
                && (decimalPoints || !grouped.stream().allMatch(NumberReader::mayGroup));
    }

    private long count(Collection<String> cells) {
        return cells.stream().mapToLong(cell -> counts.getOrDefault(cell, 0)).sum();
    }
}
