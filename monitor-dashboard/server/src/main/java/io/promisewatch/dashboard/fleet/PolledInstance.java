package io.promisewatch.dashboard.fleet;

import io.promisewatch.flow.CancellationSource;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the service remembers of one URL between polls. Its polls never overlap; others read only {@link #view}. */
final class PolledInstance {

    /** The run and the time of the last answer that was stored. */
    record Cursor(String runId, Instant time) {}

    final CancellationSource polling = new CancellationSource();
    volatile PollTarget target;
    volatile InstanceView view;

    @Nullable
    Cursor cursor;

    /** What follows the URL on the way to the endpoint: the one of its target's base paths that last worked. */
    String basePath;

    /** Fingerprints of the problems that have changed since their incidents were fetched, longest waiting first. */
    final Set<String> unsampled = new LinkedHashSet<>();

    PolledInstance(PollTarget target) {
        this.target = target;
        this.basePath = target.basePaths().get(0);
        this.view = InstanceView.waiting(target.url());
    }

    /** Another replica polls it now, so what this one knew would go stale. */
    void forget() {
        view = InstanceView.waiting(target.url());
        cursor = null;
        unsampled.clear();
    }

    boolean isFailing() {
        return view.status() != InstanceStatus.UP && view.status() != InstanceStatus.WAITING;
    }
}
