package dev.quasinorm.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** Turns arguments into paths, keeping what {@link Path#of} would lose or refuse. */
final class FileNames {
    private FileNames() {}

    static Path toPath(String name) {
        if (name.endsWith("/")) {
            return Path.of(name, "."); // Without its slash, a folder that is missing would pass for a new file.
        }
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            // Windows allows no colon in a name, so FILE:NAME takes its other spelling.
            int colon = name.lastIndexOf(':');
            if (colon != e.getIndex()) {
                throw e;
            }
            return Path.of(name.substring(0, colon), name.substring(colon + 1));
        }
    }
}
