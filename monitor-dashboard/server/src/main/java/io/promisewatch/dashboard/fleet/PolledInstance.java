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

    /** Fingerprints of the problems that have changed since their incidents were fetched, longest waiting first. */
    final Set<String> unsampled = new LinkedHashSet<>();

    PolledInstance(PollTarget target) {
        this.target = target;
        this.view = InstanceView.waiting(target.url());
    }

    boolean isFailing() {
        return view.status() != InstanceStatus.UP && view.status() != InstanceStatus.WAITING;
    }
}
