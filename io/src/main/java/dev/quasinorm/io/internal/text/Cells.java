package dev.quasinorm.io.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import dev.quasinorm.io.internal.source.MessageText;
import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Tells what the text of one cell is: a number, a stand-in for one, a damaged one, or a word. */
public final class Cells {
    private static final char MINUS_SIGN = '\u2212';

    /**
     * The errors of spreadsheet formulas, which start like a comment. Each language has its own, but they are capitals
     * that end in ! or ?, or a short form of "not available".
     */
    public static final String FORMULA_ERROR = "#(?:[\\u00A1\\u00BF]?\\p{Lu}[\\p{Lu}/0]++[!?]|\\p{Lu}/\\p{Lu}|NV|NA)";

    /** "Na" is left out, since it is sodium. */
    private static final Pattern MISSING = Pattern.compile(
            "NA|na|(?i:n/a|n\\.a\\.|<na>|null|none|nil|missing)|[-.?*\\u2013\\u2014]*+|" + FORMULA_ERROR);

    /** Among categories, "none" and "-" are as good as any other. */
    private static final Pattern MISSING_LABEL =
            Pattern.compile("|NA|NULL|null|\\?|(?i:n/a|n\\.a\\.|<na>|[-+]?nan)|" + FORMULA_ERROR);

    private static final Pattern NOT_FINITE = Pattern.compile("(?i)[-+\\u2212]?(?:nan|inf|infinity|\\u221E)");

    private static final Pattern GROUPED = Pattern.compile("[-+]?\\d{1,3}(?:[,.'\\u2019_\\h]\\d{3})++(?:[.,]\\d++)?");

    /** A digit of any script before any letter, or a letter typed for the 0 or 1 before a decimal mark. */
    private static final Pattern DAMAGED = Pattern.compile("(?s)[^\\p{L}\\p{Nd}]*+\\p{Nd}.*|[-+]?[OolI][.,]\\d.*");

    private Cells() {}

    /** Removes the spaces around a cell, no-break and zero-width ones included. */
    public static String trim(String cell) {
        int from = 0;
        int to = cell.length();
        while (from < to && isSpace(cell.charAt(from))) {
            from++;
        }
        while (to > from && isSpace(cell.charAt(to - 1))) {
            to--;
        }
        return cell.substring(from, to);
    }

    private static boolean isSpace(char c) {
        return c < '\u0080' ? Character.isWhitespace(c) : Character.isSpaceChar(c) || c == '\u200B';
    }

    /**
     * Parses a decimal number with a point or a comma, and with an exponent after E or Fortran's D.
     *
     * @return the nearest double, infinity on overflow, or NaN if the cell is anything else
     */
    public static double parse(String cell) {
        int start = afterSign(cell, 0);
        int end = afterDigits(cell, start);
        boolean hasDigits = end > start;
        char mark = charAt(cell, end);
        if (mark == '.' || mark == ',') {
            int fraction = end + 1;
            end = afterDigits(cell, fraction);
            hasDigits = end > fraction || (hasDigits && mark == '.');
        }
        char letter = charAt(cell, end);
        if ("eEdD".indexOf(letter) >= 0) {
            int exponent = afterSign(cell, end + 1);
            end = afterDigits(cell, exponent);
            hasDigits &= end > exponent;
        }
        if (!hasDigits || end < cell.length()) {
            return Double.NaN;
        }
        String plain = letter == 'd' || letter == 'D' ? cell.replace(letter, 'e') : cell;
        return JavaDoubleParser.parseDouble((mark == ',' ? plain.replace(',', '.') : plain).replace(MINUS_SIGN, '-'));
    }

    private static char charAt(String cell, int index) {
        return index < cell.length() ? cell.charAt(index) : '\0';
    }

    private static int afterSign(String cell, int index) {
        char c = charAt(cell, index);
        return c == '-' || c == '+' || c == MINUS_SIGN ? index + 1 : index;
    }

    private static int afterDigits(String cell, int index) {
        int end = index;
        while (end < cell.length() && cell.charAt(end) >= '0' && cell.charAt(end) <= '9') {
            end++;
        }
        return end;
    }

    /** Parses the digits before an offset. Returns -1 if there is anything else, or they are not below 2^31 - 1. */
    public static int parseIndex(String cell, int end) {
        long value = end > 0 ? 0 : -1;
        for (int i = 0; i < end; i++) {
            char digit = cell.charAt(i);
            value = 10 * value + digit - '0';
            if (digit < '0' || digit > '9' || value >= Integer.MAX_VALUE) {
                return -1;
            }
        }
        return (int) value;
    }

    /** Returns text with its accents composed, since systems differ in how they spell them. */
    public static String composed(String text) {
        return Normalizer.normalize(text, Normalizer.Form.NFC);
    }

    /** Returns what all the spellings of a name have in common, whatever their letter case. */
    public static String fold(String name) {
        return composed(trim(name)).toUpperCase(Locale.ROOT).toLowerCase(Locale.ROOT);
    }

    /** Tells whether a cell stands for a missing value in a column of numbers. */
    public static boolean isMissing(String cell) {
        return MISSING.matcher(cell).matches() || isMissingLabel(cell);
    }

    /** Tells whether a cell stands for a missing value in a column of text. */
    public static boolean isMissingLabel(String cell) {
        return MISSING_LABEL.matcher(cell).matches();
    }

    public static boolean isNumber(String cell) {
        return !Double.isNaN(parse(cell));
    }

    public static boolean isLogical(String cell) {
        return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false");
    }

    /** Tells whether a cell is a number or one of the things that programs write in a number's place. */
    public static boolean isValue(String cell) {
        return isNumber(cell)
                || MISSING.matcher(cell).matches()
                || NOT_FINITE.matcher(cell).matches()
                || isLogical(cell);
    }

    /** Tells whether a cell could be a name: neither a value nor anything like a mistyped number. */
    public static boolean isWord(String cell) {
        return !isValue(cell) && !DAMAGED.matcher(cell).matches();
    }

    /** Tells whether a cell has a letter and is no value. Unlike a word, it may start with a number. */
    public static boolean isLabel(String cell) {
        return !isValue(cell) && cell.chars().anyMatch(Character::isLetter);
    }

    /** Tells whether a cell is a number with thousands separators. */
    public static boolean isGrouped(String cell) {
        return GROUPED.matcher(cell).matches();
    }

    /** Says why a cell does not parse to a finite number, and what to do. */
    public static String objection(String cell) {
        String shown = MessageText.quote(cell);
        if (isNumber(cell)) {
            return shown + " is too large for double precision, which ends near 1.8e308; rescale the data";
        }
        if (NOT_FINITE.matcher(cell).matches()) {
            return shown + " is not a finite number; replace it";
        }
        if (MISSING.matcher(cell).matches()) {
            return (cell.isEmpty() ? "the cell is empty" : shown + " is a missing value")
                    + "; fill it in or remove the row";
        }
        if (isLogical(cell)) {
            return shown + " is not a number; write 1 or 0";
        }
        return isGrouped(cell)
                ? shown + " has thousands separators; save the numbers without them"
                : shown + " is not a number";
    }
}
