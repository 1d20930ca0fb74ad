package dev.quasinorm.cli.internal.common;

import java.util.Objects;
import picocli.CommandLine;

/** Reads the version from the jar's manifest. */
public final class Version implements CommandLine.IVersionProvider {
    /** Returns the product's name and version. */
    public static String text() {
        String version = Version.class.getPackage().getImplementationVersion();
        return "quasinorm " + Objects.requireNonNullElse(version, "(not packaged)");
    }

    @Override
    public String[] getVersion() {
        return new String[] {text()};
    }
}
