package dev.quasinorm.io.internal.table.notation;

import dev.quasinorm.io.internal.text.Cells;
import dev.quasinorm.io.internal.text.NumberReader;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A number as a spreadsheet displays it, such as {@code $1,200.50} or {@code 12%}, with the value that it holds.
 *
 * @param unit the currency or percent sign, or nothing
 * @param grouped whether it has thousands separators
 * @param mark the decimal mark that it has or that its separators imply, or nothing
 */
public record Amount(double value, String unit, boolean grouped, String mark) {
    private static final Pattern PARTS = Pattern.compile("(?<open>\\(?)(?<sign>[-+\\u2212]?)(?<prefix>\\p{Sc}?)\\h?"
            + "(?<late>[-\\u2212]?)(?<digits>[\\d.,](?:[\\d.,'\\u2019]|\\h(?=\\d))*+)"
            + "\\h?(?<suffix>[%\\p{Sc}]?)(?<close>\\)?)");

    private static final Pattern GROUPED =
            Pattern.compile("[1-9]\\d{0,2}(?<separator>[,.'\\u2019\\h])\\d{3}(?:\\1\\d{3})*+(?:(?!\\1)[.,]\\d++)?");

    private static final String EURO = "\u20AC";

    /** Reads a cell. Accountants' brackets make an amount of money negative. */
    public static Optional<Amount> parse(String cell) {
        Matcher parts = PARTS.matcher(cell);
        if (!parts.matches()
                || parts.group("open").length() != parts.group("close").length()) {
            return Optional.empty();
        }
        String unit = parts.group("prefix") + parts.group("suffix");
        String signs = parts.group("open") + parts.group("sign") + parts.group("late");
        if (unit.length() > 1 || signs.length() > 1 || (unit.isEmpty() && signs.equals("("))) {
            return Optional.empty();
        }
        String digits = parts.group("digits");
        String plain = withoutSeparators(digits, unit, !parts.group("suffix").isEmpty());
        double size = Cells.parse(unit.equals("%") ? plain + "e-2" : plain);
        if (!Double.isFinite(size)) {
            return Optional.empty();
        }
        double value = signs.isEmpty() || signs.equals("+") ? size : -size;
        return Optional.of(new Amount(value, unit, !plain.equals(digits), mark(digits, plain)));
    }

    private static String mark(String digits, String plain) {
        if (plain.contains(",") || (digits.contains(".") && !plain.contains("."))) {
            return ",";
        }
        return plain.contains(".") || digits.contains(",") ? "." : "";
    }

    /** Returns nothing for {@code 1.200 €} and the like, whose mark is either kind, depending on the country. */
    private static String withoutSeparators(String digits, String unit, boolean unitFollows) {
        if (NumberReader.mayGroup(digits)) {
            if (unit.equals("%")) {
                return digits;
            }
            return unitFollows || unit.equals(EURO) ? "" : digits.replace(",", "");
        }
        Matcher grouped = GROUPED.matcher(digits);
        return grouped.matches() ? digits.replace(grouped.group("separator"), "") : digits;
    }
}
