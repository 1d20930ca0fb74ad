package dev.quasinorm.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.atomic.AtomicBoolean;

/** Standard output or error in UTF-8. It bypasses {@code System.out}, which would hide a failed write. */
final class StandardStream extends PrintWriter {
    private final AtomicBoolean brokenPipe;

    StandardStream(FileDescriptor stream) {
        this(stream, new AtomicBoolean());
    }

    private StandardStream(FileDescriptor stream, AtomicBoolean brokenPipe) {
        super(watched(stream, brokenPipe), true, StandardCharsets.UTF_8);
        this.brokenPipe = brokenPipe;
    }

    private static OutputStream watched(FileDescriptor stream, AtomicBoolean brokenPipe) {
        return new FileOutputStream(stream) {
            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                try {
                    super.write(bytes, offset, length);
                } catch (IOException e) {
                    brokenPipe.set("Broken pipe".equals(e.getMessage())); // Java gives no error number.
                    throw e;
                }
            }
        };
    }

    /** Tells whether a write failed because the reader has gone, which is no fault to report. */
    boolean isBrokenPipe() {
        return checkError() && brokenPipe.get();
    }
}
