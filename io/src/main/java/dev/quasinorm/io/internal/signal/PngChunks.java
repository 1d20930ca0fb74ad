package dev.quasinorm.io.internal.signal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.quasinorm.data.InvalidInputException;
import dev.quasinorm.io.internal.source.Inflation;
import dev.quasinorm.io.internal.source.Source;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * The chunks of a PNG that decide its samples, once every checksum has passed. Java's decoder tests none of them, and
 * would turn a damaged file into a wrong picture. It never sees the other chunks, so no gamma or colour profile is
 * applied.
 *
 * @param depth the bits in a sample
 * @param palette the red, green and blue of each entry, if the samples are indices
 * @param transparency the content of the tRNS chunk, which is empty if there is none
 * @param file a PNG of only the header, the palette and the data
 */
record PngChunks(int rows, int columns, int depth, byte @Nullable [] palette, byte[] transparency, byte[] file) {
    private static final String SIGNATURE = "\211PNG\r\n\032\n";
    private static final int HEADER_BYTES = 13;
    private static final int INDEXED_COLOUR = 3;

    /** Looks only at the letters, since the rest of the signature is there to reveal damage. */
    static boolean accepts(byte[] head) {
        return new String(head, 0, Math.min(4, head.length), ISO_8859_1).equals(SIGNATURE.substring(0, 4));
    }

    /** Reads the file, and shows its rows and columns to a check before any of its data. */
    static PngChunks read(Source source, BiConsumer<Long, Long> sizeCheck) throws IOException {
        DataInputStream in = new DataInputStream(source.stream());
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        byte[] signature = take(in, SIGNATURE.length());
        if (!new String(signature, ISO_8859_1).equals(SIGNATURE)) {
            throw damaged(source, "its signature has changed, as it does when a file is copied as text");
        }
        kept.write(signature);
        PngChunk header = PngChunk.read(source, in);
        if (!header.type.equals("IHDR") || header.content.length != HEADER_BYTES) {
            throw damaged(source, "it does not start with its header");
        }
        ByteBuffer fields = ByteBuffer.wrap(header.content);
        int columns = fields.getInt();
        int rows = fields.getInt();
        int depth = Byte.toUnsignedInt(fields.get());
        if (rows < 1 || columns < 1) {
            throw damaged(
                    source,
                    "its size is " + Integer.toUnsignedString(rows) + " x " + Integer.toUnsignedString(columns));
        }
        sizeCheck.accept((long) rows, (long) columns);
        byte[] palette = {};
        byte[] transparency = {};
        PngChunk chunk = header;
        for (; !chunk.type.equals("IEND"); chunk = PngChunk.read(source, in)) {
            if (chunk.type.equals("tRNS")) {
                transparency = chunk.content;
            } else if (chunk.type.equals("acTL")) {
                source.notice("the PNG is animated; took only its first picture");
            } else if (chunk.isCritical(source)) {
                palette = chunk.type.equals("PLTE") ? chunk.content : palette;
                chunk.writeTo(kept);
            }
        }
        chunk.writeTo(kept);
        if ((double) rows * columns * depth / Byte.SIZE > (double) Inflation.DEFLATE_RATIO * kept.size()) {
            throw damaged(source, "it has too little data for " + rows + " x " + columns + " pixels");
        }
        return new PngChunks(
                rows,
                columns,
                depth,
                fields.get() == INDEXED_COLOUR ? palette : null,
                transparency,
                kept.toByteArray());
    }

    /** Tells whether tRNS makes a palette's entry, or else a grey with this sample, less than opaque. */
    boolean isTransparent(int sample) {
        if (palette != null) {
            return sample < transparency.length && transparency[sample] != (byte) 0xFF;
        }
        boolean matches = transparency.length >= Short.BYTES;
        for (int at = 0; matches && at + 1 < transparency.length; at += Short.BYTES) {
            matches = transparency[at] == (byte) (sample >> Byte.SIZE) && transparency[at + 1] == (byte) sample;
        }
        return matches;
    }

    static InvalidInputException damaged(Source source, String cause) {
        return source.fault("the PNG is damaged: " + cause + "; save or copy it again");
    }

    /** Allocates only as much as arrives, whatever length is claimed. */
    private static byte[] take(DataInputStream in, int length) throws IOException {
        byte[] bytes = in.readNBytes(length);
        if (bytes.length < length) {
            throw new EOFException();
        }
        return bytes;
    }

    private record PngChunk(String type, byte[] content, int checksum) {
        static PngChunk read(Source source, DataInputStream in) throws IOException {
            int length = in.readInt();
            byte[] name = take(in, 4);
            String type = new String(name, ISO_8859_1);
            if (length < 0 || !type.matches("[A-Za-z]{4}")) {
                throw damaged(source, "a chunk has no valid name or length");
            }
            PngChunk chunk = new PngChunk(type, take(in, length), in.readInt());
            CRC32 sum = new CRC32();
            sum.update(name);
            sum.update(chunk.content);
            if ((int) sum.getValue() != chunk.checksum) {
                throw damaged(source, "the checksum of a chunk " + type + " is wrong");
            }
            return chunk;
        }

        boolean isCritical(Source source) {
            boolean critical = Character.isUpperCase(type.charAt(0));
            if (critical && !List.of("IHDR", "PLTE", "IDAT").contains(type)) {
                throw source.fault("the PNG needs a chunk " + type + ", which is not in the standard; save it again");
            }
            return critical;
        }

        void writeTo(ByteArrayOutputStream out) throws IOException {
            out.write(ByteBuffer.allocate(8)
                    .putInt(content.length)
                    .put(type.getBytes(ISO_8859_1))
                    .array());
            out.write(content);
            out.write(ByteBuffer.allocate(4).putInt(checksum).array());
        }
    }
}
