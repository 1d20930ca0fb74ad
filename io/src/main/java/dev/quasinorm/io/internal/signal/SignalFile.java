package dev.quasinorm.io.internal.signal;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.OutputFile;
import dev.quasinorm.io.internal.output.VectorFile;
import dev.quasinorm.io.internal.source.MessageText;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;

/** A place for a signal or an image, in the format that its name asks for. See {@link OutputFile}. */
public sealed interface SignalFile {
    /**
     * Picks the format.
     *
     * @throws InvalidInputException if the name tells none
     */
    static SignalFile of(OutputFile file) {
        return file.path().toString().toLowerCase(Locale.ROOT).endsWith(".png")
                ? new Picture(file)
                : new Numbers(VectorFile.of(file, ".png, .npy, .csv or .mtx"));
    }

    /** Checks that the format can take a complex signal. */
    void requireComplex();

    /** Writes a signal in the form of its own file, as far as the format allows. */
    void write(SignalArray signal, Consumer<String> notices) throws IOException;

    /** A greyscale PNG. It has 16 bits, unless the signal came from one with fewer. */
    record Picture(OutputFile file) implements SignalFile {
        @Override
        public void requireComplex() {}

        @Override
        public void write(SignalArray signal, Consumer<String> notices) throws IOException {
            double[] shades = signal.shades();
            GreyScale scale = GreyScale.suiting(signal);
            int depth = signal.form() == SignalArray.Form.PNG_8 ? 8 : 16;
            file.write(out -> out.write(PngPixels.encode(signal.rows(), signal.columns(), shades, scale, depth)));
            String name = file.path() + ": ";
            if (signal.complex()) {
                notices.accept(name + "holds the modulus; .npy would keep the phase too");
            }
            if (!scale.equals(GreyScale.UNIT)) {
                notices.accept(name
                        + String.format(
                                Locale.ROOT,
                                "black stands for %.6g, and white for %.6g",
                                scale.black(),
                                scale.white()));
                return;
            }
            long clipped = Arrays.stream(shades)
                    .filter(shade -> Math.abs(shade - 0.5) > 0.5 + 0.5 / 255)
                    .count();
            if (clipped > 0) {
                notices.accept(name + "clipped " + MessageText.count(clipped, "pixel")
                        + " to black or white; .npy would keep every value");
            }
        }
    }

    /** A file of numbers, which read back bit for bit. */
    record Numbers(VectorFile file) implements SignalFile {
        @Override
        public void requireComplex() {
            file.requireComplex();
        }

        @Override
        public void write(SignalArray signal, Consumer<String> notices) throws IOException {
            int width = signal.width();
            double[][] columns = new double[signal.columns()][width * signal.rows()];
            for (int j = 0; j < columns.length; j++) {
                int column = j;
                Arrays.setAll(
                        columns[j], i -> signal.values()[width * (i / width * columns.length + column) + i % width]);
            }
            boolean flat =
                    columns.length == 1 && signal.form() != SignalArray.Form.TWO_DIMENSIONS && !signal.isPicture();
            file.write(columns, flat, signal.complex());
        }
    }
}
