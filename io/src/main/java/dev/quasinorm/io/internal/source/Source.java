package dev.quasinorm.io.internal.source;

import dev.quasinorm.data.InvalidInputException;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.jspecify.annotations.Nullable;

/** A file that is read once from front to back, and the voice in which its faults and notices are reported. */
public final class Source implements Closeable {
    /** How much of the file is inspected to tell its format and encoding. */
    private static final int HEAD_BYTES = 1 << 16;

    private final Location location;
    private final TextHints hints;
    private final Consumer<String> notices;
    private PushbackInputStream stream;
    private OptionalLong size;
    private @Nullable Path plainFile;
    private @Nullable Path spool;
    private @Nullable Inflation inflation;
    private boolean undecodable;

    private Source(
            Location location, InputStream stream, OptionalLong size, TextHints hints, Consumer<String> notices) {
        this.location = location;
        this.hints = hints;
        this.stream = new PushbackInputStream(stream, HEAD_BYTES) {
            /** Asking a pipe's channel fails, since it cannot seek. */
            @Override
            public int available() {
                return 0;
            }
        };
        this.size = size;
        this.notices = notices;
    }

    /** Makes something of a source. */
    @FunctionalInterface
    public interface Reading<T> {
        T from(Source source) throws IOException;
    }

    /**
     * Opens a file, unpacks it if it is gzip, reads it and closes it.
     *
     * @throws InvalidInputException for every failure, a full heap included
     */
    public static <T> T read(Path path, Consumer<String> notices, Reading<T> reading) {
        return read(path, TextHints.NONE, notices, reading);
    }

    /** Opens a file about whose text something is known, and returns what the reading makes of it. */
    public static <T> T read(Path path, TextHints hints, Consumer<String> notices, Reading<T> reading) {
        try (Source source = open(Location.of(path), hints, notices)) {
            source.unpack();
            return reading.from(source);
        } catch (EOFException e) {
            throw new InvalidInputException(path + ": the file is truncated; save or copy it again", e);
        } catch (IOException e) {
            throw new InvalidInputException(path + ": cannot be read: " + MessageText.reason(e), e);
        } catch (OutOfMemoryError e) {
            // Text declares no size, so only running out shows that it is too large. What was read is garbage by now.
            throw new InvalidInputException(
                    path + ": does not fit in Java's heap of "
                            + MessageText.bytes((double) Runtime.getRuntime().maxMemory())
                            + "; raise the limit with -Xmx, or save a dense matrix as .npy, which needs no heap",
                    e);
        }
    }

    private static Source open(Location location, TextHints hints, Consumer<String> notices) throws IOException {
        Path path = location.file();
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
        if (file.isDirectory()) {
            throw new InvalidInputException(path + ": is a folder; name a file inside it");
        }
        OptionalLong size = file.isRegularFile() ? OptionalLong.of(file.size()) : OptionalLong.empty();
        Source source = new Source(location, Files.newInputStream(path), size, hints, notices);
        if (file.isRegularFile() && path.getFileSystem().equals(FileSystems.getDefault())) {
            source.plainFile = path;
        }
        return source;
    }

    private void unpack() throws IOException {
        byte[] head = head();
        if (GzipCompressorInputStream.matches(head, head.length)) {
            GzipCompressorInputStream gzip = GzipCompressorInputStream.builder()
                    .setInputStream(stream)
                    .setDecompressConcatenated(true)
                    .get();
            inflation = new Inflation(gzip, gzip::getCompressedCount, Inflation.freeBytes(), "unpack it first");
            stream = new PushbackInputStream(inflation, HEAD_BYTES);
            size = OptionalLong.empty();
            plainFile = null;
        }
    }

    /** Returns a source for a member of this archive, which reports in the same voice. */
    Source member(InputStream content, long length) {
        return new Source(location, content, OptionalLong.of(length), hints, notices);
    }

    public InputStream stream() {
        return stream;
    }

    /** Returns the next bytes without consuming them. */
    public byte[] head() throws IOException {
        byte[] head = stream.readNBytes(HEAD_BYTES);
        stream.unread(head);
        return head;
    }

    /** Returns the length in bytes, which neither a pipe nor gzip tells. */
    public OptionalLong size() {
        return size;
    }

    /** Lets gzip yield this many more bytes at any ratio. It is for an amount that is known to fit in memory. */
    public void expect(long bytes) {
        if (inflation != null) {
            inflation.allow(bytes);
        }
    }

    /** Returns the file on disk that holds exactly this source's bytes, if there is one. */
    public Optional<Path> plainFile() {
        return Optional.ofNullable(plainFile);
    }

    /** Returns a file for random access: if need be, a temporary copy of the unread bytes that lasts until closing. */
    public Path seekableFile() throws IOException {
        if (plainFile == null) {
            spool = Files.createTempFile("quasinorm-", ".tmp");
            try (OutputStream copy = Files.newOutputStream(spool)) {
                stream.transferTo(copy);
            }
            plainFile = spool;
        }
        return plainFile;
    }

    public TextHints hints() {
        return hints;
    }

    public Location location() {
        return location;
    }

    /** Records that some bytes could not be decoded, and were read as U+FFFD. */
    public void markUndecodable() {
        undecodable = true;
    }

    /** Tells whether a U+FFFD in the text read so far may stand for lost bytes, and not for itself. */
    public boolean hasUndecodable() {
        return undecodable;
    }

    public void notice(String text) {
        notices.accept(location + ": " + text);
    }

    public InvalidInputException fault(String problem) {
        return new InvalidInputException(location + ": " + problem);
    }

    public InvalidInputException fault(long line, String problem) {
        return fault("line " + line + ": " + problem);
    }

    /** Returns the fault of one value, whose column counts values from 1. */
    public InvalidInputException fault(long line, int column, String problem) {
        return fault("line " + line + ", column " + column + ": " + problem);
    }

    @Override
    public void close() throws IOException {
        try {
            stream.close();
        } finally {
            if (spool != null) {
                Files.deleteIfExists(spool);
            }
        }
    }
}
