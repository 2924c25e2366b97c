package io.promisewatch.internal.schedule;

import io.promisewatch.internal.pool.Watchdog;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Watches the turns that have {@link PostponedHandlers}, whichever threads they run on, for a handler that blocks. */
final class HandOver extends Watchdog {
    private final Set<PostponedHandlers> watched = ConcurrentHashMap.newKeySet();

    void watch(PostponedHandlers handlers) {
        watched.add(handlers);
        arm();
    }

    void unwatch(PostponedHandlers handlers) {
        watched.remove(handlers);
    }

    @Override
    protected boolean isNeeded() {
        return !watched.isEmpty();
    }

    @Override
    protected long look() {
        watched.forEach(PostponedHandlers::handOverIfBlocked);
        return PERIOD_NANOS;
    }
}
