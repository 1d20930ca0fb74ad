package dev.quasinorm.spi;

import org.jspecify.annotations.Nullable;

/** A backend cannot run on this machine, or cannot hold a matrix. The message gives the cause, then the remedy. */
public final class BackendUnavailableException extends BackendException {
    private static final long serialVersionUID = 1L;

    /** Whether there is no such device. */
    private final boolean absent;

    /**
     * Creates the error from two phrases, each without a capital or a full stop.
     *
     * @param reason what is wrong, such as "no NVIDIA driver is installed"
     * @param remedy what the user can do, such as "install driver 525 or later"
     * @param cause the underlying failure, if any
     */
    public BackendUnavailableException(String reason, String remedy, @Nullable Throwable cause) {
        this(reason + "; " + remedy, cause, false);
    }

    private BackendUnavailableException(String message, @Nullable Throwable cause, boolean absent) {
        super(message, cause);
        this.absent = absent;
    }

    /**
     * Returns the exception for a machine that has no such device at all, which {@code auto} passes over in silence.
     */
    public static BackendUnavailableException absent(String reason, String remedy, @Nullable Throwable cause) {
        return new BackendUnavailableException(reason + "; " + remedy, cause, true);
    }

    /** Tells whether there is no such device, rather than one that cannot be used. */
    public boolean isAbsent() {
        return absent;
    }
}
