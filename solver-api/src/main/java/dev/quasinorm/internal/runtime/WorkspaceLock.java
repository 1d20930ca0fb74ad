package dev.quasinorm.internal.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Serialises the calls on a workspace. A re-entrant call, such as a listener's, is refused: it would free memory that
 * is in use, or deadlock.
 */
public final class WorkspaceLock {
    private final Set<Thread> inside = ConcurrentHashMap.newKeySet();
    private boolean ended;

    /** Runs work under the lock, and throws if the workspace is closed. */
    public <T> T take(Supplier<T> work) {
        return assist(() -> {
            synchronized (this) {
                if (ended) {
                    throw new IllegalStateException("the workspace is closed");
                }
                return work.get();
            }
        });
    }

    public void run(Runnable work) {
        take(() -> {
            work.run();
            return true;
        });
    }

    /** Runs work without the lock, for a thread that helps its holder. Re-entrant calls are still refused. */
    public <T> T assist(Supplier<T> work) {
        if (!inside.add(Thread.currentThread())) {
            throw new IllegalStateException("a workspace cannot be used from inside one of its own solves");
        }
        try {
            return work.get();
        } finally {
            inside.remove(Thread.currentThread());
        }
    }

    /** Runs work under the lock, unless the workspace is closed. */
    public void unlessEnded(Runnable work) {
        assist(() -> {
            synchronized (this) {
                if (!ended) {
                    work.run();
                }
                return true;
            }
        });
    }

    /** Marks the workspace closed and runs work under the lock. Later calls do nothing. */
    public void end(Runnable work) {
        unlessEnded(() -> {
            ended = true;
            work.run();
        });
    }
}
