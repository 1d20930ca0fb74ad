package dev.quasinorm.io.internal.table.notation;

import dev.quasinorm.io.internal.text.Cells;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads dates and times as days since the start of 1970. A time alone is a share of a day.
 *
 * <p>A {@code DateTimeFormatter} reads one layout and throws on any other, which is too slow for trying every distinct
 * cell of a text column against a dozen layouts.
 */
public final class Dates {
    private static final Pattern TIME =
            Pattern.compile("(?i)(?:^|[T ])(\\d{1,4}):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d++)?))?"
                    + "\\h?(?:([AP])M)?\\h?(?:Z|UTC|GMT|([-+]\\d\\d):?(\\d\\d)?)?$");

    private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)T(\\d\\d)(\\d\\d)(\\d\\d)");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/.])(\\d\\d?)\\2(\\d\\d?)");
    private static final Pattern MONTH_ALONE = Pattern.compile("([12]\\d{3})-(\\d\\d)");

    /** A short year is taken only where the cell is unlikely to be a version or a code. */
    private static final Pattern YEAR_LAST =
            Pattern.compile("(?=.*\\d{4}$|.*/|\\d\\d\\.\\d\\d\\.)(\\d\\d?)([-/.])(\\d\\d?)\\2(\\d{4}|\\d\\d)");

    private static final Pattern DAY_THEN_NAME =
            Pattern.compile("(\\d\\d?)[- ]?(\\p{Alpha}{3,9})\\.?[-, ]{0,2}(\\d{4}|\\d\\d)");
    private static final Pattern NAME_THEN_DAY = Pattern.compile("(\\p{Alpha}{3,9})\\.? (\\d\\d?),? (\\d{4})");
    private static final Pattern NAME_THEN_YEAR = Pattern.compile("(\\p{Alpha}{3,9})\\.?[- ]([12]\\d{3})");
    private static final double SECONDS_PER_DAY = 86_400;
    private static final int FIRST_SHORT_YEAR = 1950;
    private static final int FEWEST_MONTHS = 3;

    private Dates() {}

    /** Returns the days of a cell that can be read in exactly one way, and otherwise NaN. */
    static double days(String cell) {
        double dayFirst = days(cell, true);
        double monthFirst = days(cell, false);
        if (Double.isNaN(dayFirst)) {
            return monthFirst;
        }
        return Double.isNaN(monthFirst) || monthFirst == dayFirst ? dayFirst : Double.NaN;
    }

    /** Returns the days of a cell, or NaN if it is no date or time. The order decides for {@code 01/02/2024}. */
    static double days(String cell, boolean dayFirst) {
        String text = COMPACT.matcher(cell).replaceFirst("$1-$2-$3T$4:$5:$6");
        Matcher time = TIME.matcher(text);
        if (!time.find()) {
            return date(text, dayFirst);
        }
        return (time.start(1) == 0 ? 0 : date(text.substring(0, time.start()), dayFirst))
                + seconds(time) / SECONDS_PER_DAY;
    }

    public static boolean isDate(String cell) {
        return !Double.isNaN(days(cell, true)) || !Double.isNaN(days(cell, false));
    }

    /** Tells whether a date lacks a day, so that it may as well be a season such as 2011-12 or a ratio such as 1:10. */
    public static boolean lacksDay(String cell) {
        return MONTH_ALONE.matcher(cell).matches() || TIME.matcher(cell).matches();
    }

    /**
     * Tells the order of day and month in a column: from a cell that has only one reading, or else as it was given, or
     * else from monthly dates that all fall on the first.
     */
    public static Notation order(Collection<String> cells, Optional<Notation> given) {
        long dayFirstOnly = 0;
        long monthFirstOnly = 0;
        List<String> twoWays = new ArrayList<>();
        for (String cell : cells) {
            double dayFirst = days(cell, true);
            double monthFirst = days(cell, false);
            if (Double.isNaN(dayFirst) != Double.isNaN(monthFirst)) {
                dayFirstOnly += Double.isNaN(monthFirst) ? 1 : 0;
                monthFirstOnly += Double.isNaN(dayFirst) ? 1 : 0;
            } else if (Double.compare(dayFirst, monthFirst) != 0) {
                twoWays.add(cell);
            }
        }
        if (dayFirstOnly + monthFirstOnly > 0) {
            return dayFirstOnly > monthFirstOnly ? Notation.DAY_FIRST : Notation.MONTH_FIRST;
        }
        if (twoWays.isEmpty()) {
            return Notation.DATE;
        }
        return given.or(() -> Stream.of(Notation.DAY_FIRST, Notation.MONTH_FIRST)
                        .filter(order -> isMonthly(twoWays, order))
                        .findFirst())
                .orElse(Notation.DATE);
    }

    private static boolean isMonthly(List<String> cells, Notation order) {
        double[] days = cells.stream()
                .mapToDouble(cell -> Math.floor(order.read(cell)))
                .distinct()
                .toArray();
        return days.length >= FEWEST_MONTHS
                && Arrays.stream(days)
                        .allMatch(day -> LocalDate.ofEpochDay((long) day).getDayOfMonth() == 1);
    }

    private static double seconds(Matcher time) {
        int hour = number(time, 1);
        if (time.group(4) != null) {
            hour = hour % 12 + (time.group(4).equalsIgnoreCase("p") ? 12 : 0);
        }
        int zone = time.group(5) == null
                ? 0
                : 60 * number(time, 5) + (time.group(5).startsWith("-") ? -1 : 1) * number(time, 6);
        return 60.0 * (60 * hour + number(time, 2) - zone) + (time.group(3) == null ? 0 : Cells.parse(time.group(3)));
    }

    private static double date(String text, boolean dayFirst) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            return date(parts.group(1), number(parts, 3), number(parts, 4));
        }
        if (parts.usePattern(YEAR_LAST).matches()) {
            boolean day = dayFirst || parts.group(2).equals("."); // No country puts the month first between points.
            return date(parts.group(4), number(parts, day ? 3 : 1), number(parts, day ? 1 : 3));
        }
        if (parts.usePattern(DAY_THEN_NAME).matches()) {
            return date(parts.group(3), month(parts.group(2)), number(parts, 1));
        }
        if (parts.usePattern(NAME_THEN_DAY).matches()) {
            return date(parts.group(3), month(parts.group(1)), number(parts, 2));
        }
        if (parts.usePattern(NAME_THEN_YEAR).matches()) {
            return date(parts.group(2), month(parts.group(1)), 1);
        }
        return parts.usePattern(MONTH_ALONE).matches() ? date(parts.group(1), number(parts, 2), 1) : Double.NaN;
    }

    private static double date(String yearDigits, int month, int day) {
        int written = Integer.parseInt(yearDigits);
        int year =
                yearDigits.length() > 2 ? written : FIRST_SHORT_YEAR + Math.floorMod(written - FIRST_SHORT_YEAR, 100);
        return month >= 1 && month <= 12 && YearMonth.of(year, month).isValidDay(day)
                ? (double) LocalDate.of(year, month, day).toEpochDay()
                : Double.NaN;
    }

    /** Returns the number of a month from its English name or the start of it, or else 0. */
    private static int month(String name) {
        String start = name.toUpperCase(Locale.ROOT);
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(start))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }

    private static int number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }
}
