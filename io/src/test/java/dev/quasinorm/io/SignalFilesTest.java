package dev.quasinorm.io;

import static dev.quasinorm.io.Pngs.bytes;
import static dev.quasinorm.io.Pngs.chunk;
import static dev.quasinorm.io.Pngs.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.output.OutputFile;
import dev.quasinorm.io.internal.signal.SignalArray;
import dev.quasinorm.io.internal.signal.SignalArray.Form;
import dev.quasinorm.io.internal.signal.SignalFile;
import dev.quasinorm.io.internal.signal.SignalReader;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Signals and images, as arrays and as PNG. */
class SignalFilesTest extends FileFixtures {
    private SignalArray signal(Path file) {
        return SignalReader.read(file, 16, notices::add);
    }

    private void assertRefused(byte[] content, String cause) throws IOException {
        Path file = file(content);
        assertThatThrownBy(() -> signal(file))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageStartingWith(file + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void everyKindOfGreyPngGivesTheSameShadesWithNoGamma() throws IOException {
        byte[] gamma = chunk("gAMA", bytes(0, 0, 0xB1, 0x8F));
        for (byte[] png : List.of(
                row(3, 8, Pngs.GREY, bytes(0, 85, 255), gamma),
                row(3, 8, Pngs.GREY, bytes(0, 85, 255), chunk("tRNS", bytes(0, 7))),
                row(3, 2, Pngs.GREY, bytes(0b00011100)),
                row(3, 4, Pngs.GREY, bytes(0x05, 0xF0)),
                row(3, 16, Pngs.GREY, bytes(0, 0, 85, 85, 255, 255)),
                row(3, 8, Pngs.GREY_ALPHA, bytes(0, 255, 85, 255, 255, 255)),
                row(3, 8, Pngs.RGB, bytes(0, 0, 0, 85, 85, 85, 255, 255, 255), gamma),
                row(3, 8, Pngs.RGBA, bytes(0, 0, 0, 255, 85, 85, 85, 255, 255, 255, 255, 255)),
                row(
                        3,
                        2,
                        Pngs.PALETTE,
                        bytes(0b10000100),
                        chunk("PLTE", bytes(85, 85, 85, 255, 255, 255, 0, 0, 0, 255, 0, 0))),
                Pngs.png(Pngs.header(1, 3, 8, Pngs.GREY, true), Pngs.packed(bytes(0, 0, 0, 255, 0, 85))))) {
            assertThat(signal(file(png)).values()).containsExactly(0, 1 / 3.0, 1);
        }
        assertThat(signal(file(Binaries.gzip(row(3, 1, Pngs.GREY, bytes(0b10100000)))))
                        .values())
                .containsExactly(1, 0, 1);
        assertThat(notices).isEmpty();
    }

    @Test
    void colourAndTransparencyAreRefusedWithTheirPlace() throws IOException {
        assertRefused(row(2, 8, Pngs.RGB, bytes(1, 1, 1, 1, 1, 2)), "value 2 is coloured");
        assertRefused(
                row(2, 8, Pngs.PALETTE, bytes(0, 1), chunk("PLTE", bytes(0, 0, 0, 9, 0, 0))), "value 2 is coloured");
        assertRefused(row(2, 8, Pngs.GREY_ALPHA, bytes(1, 255, 1, 254)), "value 2 is transparent");
        assertRefused(row(2, 8, Pngs.GREY, bytes(1, 7), chunk("tRNS", bytes(0, 7))), "value 2 is transparent");
        assertRefused(
                row(2, 8, Pngs.PALETTE, bytes(1, 0), chunk("PLTE", new byte[6]), chunk("tRNS", bytes(0))),
                "value 2 is transparent");
    }

    @Test
    void noChangedByteAndNoTruncationPassesUnnoticed() throws IOException {
        byte[] png = row(3, 8, Pngs.GREY, bytes(0, 85, 255));
        for (int at = 4; at < png.length; at++) {
            byte[] changed = png.clone();
            changed[at] ^= 1;
            assertRefused(changed, "save or copy it again");
            assertRefused(Arrays.copyOf(png, at), "truncated");
        }
    }

    @Test
    void damageUnderSoundChecksumsIsRefused() throws IOException {
        assertRefused(
                Pngs.png(Pngs.header(2, 3, 8, Pngs.GREY, false), Pngs.packed(new byte[4])),
                "end before its last pixel");
        assertRefused(row(2, 8, Pngs.PALETTE, bytes(0, 2), chunk("PLTE", new byte[6])), "not in its palette");
        assertRefused(row(2, 7, Pngs.GREY, bytes(0, 2)), "damaged");
    }

    @Test
    void otherKindsOfPictureAreNamed() throws IOException {
        for (String kind : List.of("JPEG", "TIFF", "GIF", "BMP")) {
            ByteArrayOutputStream picture = new ByteArrayOutputStream();
            ImageIO.write(new BufferedImage(3, 2, BufferedImage.TYPE_BYTE_GRAY), kind, picture);
            assertRefused(picture.toByteArray(), "a " + kind + " picture; save it as a greyscale PNG");
        }
        assertRefused("P2\n2 1\n9\n0 9\n".getBytes(StandardCharsets.US_ASCII), "a Netpbm picture");
    }

    @Test
    void aHugePngIsRefusedFromItsHeader() throws IOException {
        byte[] data = Pngs.packed(new byte[9]);
        assertRefused(
                Pngs.png(Pngs.header(100_000, 100_000, 8, Pngs.GREY, false), data),
                "100000 x 100000, but a signal can have at most");
        assertRefused(Pngs.png(Pngs.header(1000, 1000, 8, Pngs.GREY, false), data), "too little data for 1000 x 1000");
        Path file = file(Pngs.png(Pngs.header(16_000, 16_000, 8, Pngs.GREY, false), data));
        assertThatThrownBy(() -> SignalReader.read(file, 1 << 20, notices::add))
                .hasMessageContaining("a signal of 16000 x 16000 needs");
    }

    @Test
    void aPngKeepsEverySampleOfItsDepth() throws IOException {
        for (Form form : List.of(Form.PNG_8, Form.PNG_16)) {
            int levels = form == Form.PNG_8 ? 256 : 65536;
            SignalArray ramp = new SignalArray(
                    8,
                    levels / 8,
                    false,
                    IntStream.range(0, levels)
                            .mapToDouble(i -> i / (levels - 1.0))
                            .toArray(),
                    form);
            Path file = folder.resolve("ramp.PNG");
            SignalFile.of(OutputFile.at(file)).write(ramp, notices::add);
            assertThat(signal(file).values()).isEqualTo(ramp.values());
        }
        assertThat(notices).isEmpty();
    }

    @Test
    void aPngSaysWhatItCannotHold() throws IOException {
        Path file = folder.resolve("x.png");
        SignalFile.of(OutputFile.at(file))
                .write(new SignalArray(1, 3, false, new double[] {-0.1, 0.2, 1.1}, Form.PNG_8), notices::add);
        assertThat(signal(file).values()).containsExactly(0, 0.2, 1);
        SignalFile.of(OutputFile.at(file))
                .write(new SignalArray(1, 3, true, new double[] {0, 10, 12, 16, -60, 0}, Form.TABLE), notices::add);
        assertThat(signal(file).values()).containsExactly(0, 0.2, 1);
        assertThat(String.join("\n", notices))
                .contains("clipped 2 pixels", "modulus", "black stands for 10.0000, and white for 60.0000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"(6,)", "(6, 1)", "(1, 6)", "(2, 3)"})
    void anArrayIsWrittenInTheShapeInWhichItWasRead(String shape) throws IOException {
        Path file = folder.resolve("x.npy");
        for (byte[] array : List.of(
                npy(false, shape, 1, 2, 3, 4, 5, 6),
                Binaries.complexArray(shape, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))) {
            SignalArray read = signal(file(array));
            assertThat(read.values()).startsWith(1, 2, 3, 4, 5, 6);
            SignalFile.of(OutputFile.at(file)).write(read, notices::add);
            assertThat(Files.readString(file, StandardCharsets.ISO_8859_1)).contains("'shape': " + shape);
            assertThat(signal(file)).usingRecursiveComparison().isEqualTo(read);
        }
    }
}
