package dev.quasinorm.io.internal.table.training;

import dev.quasinorm.io.internal.source.MessageText;
import dev.quasinorm.io.internal.table.input.ColumnIndex;
import java.util.List;
import java.util.stream.Collectors;

/** What a user can name a column for. */
public enum Role {
    TARGET("--target"),
    WEIGHTS("--weights"),
    OFFSET("--offset"),
    FOLD_BY("--fold-by"),
    IGNORED("--ignore"),
    CATEGORICAL("--categorical");

    private final String flag;

    Role(String flag) {
        this.flag = flag;
    }

    String flag() {
        return flag;
    }

    /** Spells the flag that gives this role to some columns, so that it can be pasted into a shell. */
    String advice(List<String> columns) {
        String list = columns.stream()
                .map(ColumnIndex::typed)
                .map(name -> name.contains(",") ? '"' + name.replace("\"", "\"\"") + '"' : name)
                .distinct()
                .collect(Collectors.joining(","));
        return flag + (list.startsWith("-") ? "=" : " ") + MessageText.argument(list);
    }
}
