package io.promisewatch.agent.runtime.state;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The futures that one thread has made since it began its task, or since a wait of its own last threw. Code that holds
 * several futures reads them in turn, so what happens to a wait for one of them says something of the others.
 */
public final class ReadGroup {
    private static final int MAX_CLASSES = 8;

    private volatile @Nullable FailedFutures failed;
    private volatile boolean awaited;

    /** The classes that held a future whose wait threw. */
    private volatile List<String> cutShortIn = List.of();

    ReadGroup() {}

    synchronized void add(FutureState state) {
        FailedFutures known = failed != null ? failed : new FailedFutures();
        failed = known;
        known.add(state);
    }

    /** A thread is blocked on one of them, and may read the others afterwards. */
    void awaited() {
        if (!awaited) {
            awaited = true;
            review();
        }
    }

    /** A wait for one of them has thrown, so its caller will not get to the others. */
    void cutShort(HookedCall holder) {
        String reader = holder.frame.getClassName();
        synchronized (this) {
            if (cutShortIn.contains(reader) || cutShortIn.size() == MAX_CLASSES) {
                return;
            }
            List<String> more = new ArrayList<>(cutShortIn);
            more.add(reader);
            cutShortIn = more;
        }
        review();
    }

    boolean hasBeenAwaited() {
        return awaited;
    }

    boolean isCutShort() {
        return !cutShortIn.isEmpty();
    }

    boolean wasCutShortIn(HookedCall holder) {
        return cutShortIn.contains(holder.frame.getClassName());
    }

    private void review() {
        FailedFutures known = failed;
        if (known != null) {
            known.open().forEach(FutureState::review);
        }
    }
}
