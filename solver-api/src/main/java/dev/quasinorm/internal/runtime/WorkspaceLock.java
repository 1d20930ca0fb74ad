package dev.quasinorm.internal.runtime;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/**
 * Gives callers their turns on a workspace. A call from inside a turn, such as a listener's, is refused: it would free
 * memory that is in use, or wait for itself.
 */
public final class WorkspaceLock {
    private final Set<Thread> inside = ConcurrentHashMap.newKeySet();
    private boolean ended;

    /** Does work in a turn of its own. */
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

    /** Does work on this thread within a turn that another thread holds. */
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

    /** Takes a turn, unless there are no more. */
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

    /** Takes the last turn. */
    public void end(Runnable work) {
        unlessEnded(() -> {
            ended = true;
            work.run();
        });
    }
}
