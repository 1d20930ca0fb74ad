package dev.quasinorm.cli.internal.common;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Checks a command's output files before its work, and keeps them off its inputs and off each other. */
public final class Outputs {
    private static final Pattern FORMAT =
            Pattern.compile("(?i)\\.(csv|tsv|npy|npz|mtx|mat|xlsx?|gz|json|html|svg|png|pdf)$");

    /** Each file that is spoken for, and what it is. */
    private final Map<Path, String> taken = new LinkedHashMap<>();

    public Outputs(List<Path> inputs) {
        inputs.forEach(this::protect);
    }

    /** Adds an input that later outputs must not replace. */
    public void protect(Path input) {
        taken.put(input, "the input " + input);
    }

    /**
     * Checks that the file of a flag can be written, is not spoken for, and is not named for a format that it will not
     * have.
     */
    public OutputFile open(String flag, Path path, String... endings) {
        if (path.toString().equals("-")) {
            throw new InvalidInputException(flag + " is -, but must name a file, such as /dev/stdout");
        }
        OutputFile file = OutputFile.at(path);
        taken.forEach((other, what) -> {
            if (file.wouldReplace(other)) {
                throw new InvalidInputException(flag + " " + path + " would replace " + what + "; choose another name");
            }
        });
        Matcher name = FORMAT.matcher(path.toString());
        if (name.find() && !List.of(endings).contains(name.group().toLowerCase(Locale.ROOT))) {
            throw new InvalidInputException(
                    flag + " " + path + " is named for another format; end it with " + String.join(" or ", endings));
        }
        taken.put(path, "the file of " + flag);
        return file;
    }
}
