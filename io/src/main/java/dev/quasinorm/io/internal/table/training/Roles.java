package dev.quasinorm.io.internal.table.training;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The columns that a user has named. */
public record Roles(Map<Role, List<String>> columns) {
    public static final Roles NONE = new Roles(Map.of());

    /** Returns these roles with other columns in one of them. */
    public Roles with(Role role, Collection<String> names) {
        Map<Role, List<String>> changed = new EnumMap<>(Role.class);
        changed.putAll(columns);
        changed.put(role, List.copyOf(names));
        return new Roles(changed);
    }

    List<String> of(Role role) {
        return columns.getOrDefault(role, List.of());
    }

    /** Returns every name, whatever its role. */
    List<String> names() {
        return columns.values().stream().flatMap(List::stream).toList();
    }
}
