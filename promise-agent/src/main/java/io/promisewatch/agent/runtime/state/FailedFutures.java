package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Failed futures that their holders keep unread, and whose verdict something else may change. It keeps none alive. */
final class FailedFutures {
    private static final int MAX_ENTRIES = 65_536;
    private static final int FIRST_PURGE_AT = 16;

    @GuardedBy("this")
    private final List<WeakReference<FutureState>> entries = new ArrayList<>(2);

    @GuardedBy("this")
    private int purgeAt = FIRST_PURGE_AT;

    /** Beyond the limit a future keeps the verdict that it has. */
    synchronized void add(FutureState state) {
        if (entries.size() >= purgeAt) {
            entries.removeIf(entry -> !isOpen(entry.get()));
            purgeAt = Math.max(FIRST_PURGE_AT, 2 * entries.size());
        }
        if (entries.size() < MAX_ENTRIES) {
            entries.add(new WeakReference<>(state));
        }
    }

    /** Returns those whose failure is neither handled nor excused by a sibling. Their locks may be taken only after this has returned. */
    synchronized List<FutureState> open() {
        entries.removeIf(entry -> !isOpen(entry.get()));
        List<FutureState> open = new ArrayList<>();
        for (WeakReference<FutureState> entry : entries) {
            FutureState state = entry.get();
            if (state != null) {
                open.add(state);
            }
        }
        return open;
    }

    private static boolean isOpen(@Nullable FutureState state) {
        FutureRejection rejection = state == null ? null : state.rejection;
        return state != null && !state.siblingHandled && rejection != null && rejection.reason() != null;
    }
}
