package dev.quasinorm.cli.internal.common;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.OutputFile;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a command's output files before its work, and keeps them off its inputs and off each other. */
public final class Outputs {
    /** Each file that is spoken for, and what it is. */
    private final Map<Path, String> taken = new LinkedHashMap<>();

    public Outputs(List<Path> inputs) {
        inputs.forEach(this::protect);
    }

    /** Adds an input that later outputs must not replace. */
    public void protect(Path input) {
        taken.put(input, "the input " + input);
    }

    /** Checks that the file of a flag can be written, and is not spoken for. */
    public OutputFile open(String flag, Path path) {
        OutputFile file = OutputFile.at(path);
        taken.forEach((other, what) -> {
            if (file.wouldReplace(other)) {
                throw new InvalidInputException(flag + " " + path + " would replace " + what + "; choose another name");
            }
        });
        taken.put(path, "the file of " + flag);
        return file;
    }
}
