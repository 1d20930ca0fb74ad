package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.source.Source;
import dev.quasinorm.io.internal.table.input.ColumnIndex;
import dev.quasinorm.io.internal.table.input.InputTable;
import dev.quasinorm.io.internal.table.input.LibsvmTable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The role of each column of a table.
 *
 * @param special the target, and the columns of weights, offsets and fold labels if there are any
 * @param features the numeric and the categorical features
 */
record Assignment(Map<Role, Integer> special, BitSet features, BitSet categorical) {
    /** Matches names to columns. Refuses unknown names, and a column with two roles or no name of its own. */
    static Assignment of(Source source, InputTable table, Roles roles) {
        Claims claims = new Claims(source, table, roles);
        Map<Role, Integer> special = new EnumMap<>(Role.class);
        special.put(Role.TARGET, claims.target(roles.of(Role.TARGET)));
        for (Role role : List.of(Role.WEIGHTS, Role.OFFSET, Role.FOLD_BY)) {
            roles.of(role).forEach(name -> special.put(role, claims.one(name, role)));
        }
        BitSet features = new BitSet();
        features.set(0, table.names().size());
        special.values().forEach(features::clear);
        roles.of(Role.IGNORED).forEach(name -> claims.all(name, Role.IGNORED).forEach(features::clear));
        BitSet categorical = new BitSet();
        roles.of(Role.CATEGORICAL).forEach(name -> categorical.set(claims.one(name, Role.CATEGORICAL)));
        if (features.isEmpty()) {
            throw source.fault("no column is left to be a feature; " + claims.index.inventory());
        }
        if (table.naming() == InputTable.Naming.HEADER) {
            requireDistinctNames(source, table, features);
        }
        return new Assignment(special, features, categorical);
    }

    int target() {
        return column(Role.TARGET).orElseThrow();
    }

    Optional<Integer> column(Role role) {
        return Optional.ofNullable(special.get(role));
    }

    /** A model finds its columns by name, so two with one name could not be told apart. */
    private static void requireDistinctNames(Source source, InputTable table, BitSet features) {
        Map<String, Integer> seen = new HashMap<>();
        Map<String, String> repeats = new LinkedHashMap<>();
        features.stream().forEach(column -> {
            String name = table.names().get(column);
            Integer earlier = seen.putIfAbsent(name, column);
            if (earlier != null) {
                repeats.putIfAbsent(
                        name,
                        "columns " + table.position(earlier) + " and " + table.position(column) + " are both named "
                                + MessageText.quote(name));
            }
        });
        if (!repeats.isEmpty()) {
            throw source.fault(String.join("\n  ", repeats.values()) + "\n  rename them, or to leave them out, add: "
                    + Role.IGNORED.advice(List.copyOf(repeats.keySet())));
        }
    }

    /** The role for which each column has been named so far. */
    private static final class Claims {
        /** Whoever groups the folds by a column may well say, too, that it is no feature. */
        private static final Set<Role> COMPATIBLE = EnumSet.of(Role.FOLD_BY, Role.IGNORED);

        private final Source source;
        private final InputTable table;
        private final ColumnIndex index;
        private final Map<Integer, Role> claimed = new HashMap<>();

        Claims(Source source, InputTable table, Roles roles) {
            this.source = source;
            this.table = table;
            index = new ColumnIndex(source, table, roles.names());
            List<String> absent = Stream.of(Role.values())
                    .filter(role -> role != Role.TARGET || table.naming() != InputTable.Naming.LIBSVM)
                    .flatMap(role -> roles.of(role).stream()
                            .filter(name -> index.all(name).isEmpty())
                            .map(name -> MessageText.quote(name) + " for " + role.flag()))
                    .toList();
            if (!absent.isEmpty()) {
                throw source.fault("there is no column " + String.join(", nor ", absent) + "; " + index.inventory());
            }
        }

        int target(List<String> names) {
            if (table.naming() != InputTable.Naming.LIBSVM) {
                if (names.isEmpty()) {
                    throw source.fault("name the column to predict with --target; " + index.inventory());
                }
                return one(names.get(0), Role.TARGET);
            }
            names.stream()
                    .filter(given -> !index.all(given).contains(LibsvmTable.LABEL))
                    .forEach(given ->
                            source.notice("the target of a LIBSVM file is its label, not " + MessageText.quote(given)));
            claimed.put(LibsvmTable.LABEL, Role.TARGET);
            return LibsvmTable.LABEL;
        }

        int one(String name, Role role) {
            all(name, role);
            return index.find(name).orElseThrow();
        }

        List<Integer> all(String name, Role role) {
            List<Integer> columns = index.all(name);
            for (int column : columns) {
                Role earlier = claimed.put(column, role);
                if (earlier != null && earlier != role && !COMPATIBLE.equals(EnumSet.of(earlier, role))) {
                    throw source.fault("the column " + MessageText.quote(name) + " is given to both " + earlier.flag()
                            + " and " + role.flag());
                }
            }
            return columns;
        }
    }
}
