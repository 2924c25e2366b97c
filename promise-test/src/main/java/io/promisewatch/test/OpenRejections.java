package io.promisewatch.test;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.support.HeapShare;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The unhandled rejections that one monitor has reported and not taken back. */
final class OpenRejections implements IncidentListener {
    private static final int MAX_KEPT = HeapShare.of(10_000);

    private final Map<Long, Incident> open = new LinkedHashMap<>();

    /** For a monitor that had no listener: returns those in its store, which keeps ten of each problem. */
    static List<Incident> storedSince(Monitor monitor, Instant since) {
        monitor.flush();
        return monitor.overview().problems().stream()
                .flatMap(problem -> monitor.incidents(problem.id()).stream())
                .filter(incident -> incident.kind() == IncidentKind.UNHANDLED
                        && incident.state() != IncidentState.HANDLED
                        && !incident.time().isBefore(since))
                .toList();
    }

    @Override
    public synchronized void reported(Incident incident) {
        if (incident.kind() == IncidentKind.UNHANDLED && open.size() < MAX_KEPT) {
            open.put(incident.number(), incident);
        }
    }

    @Override
    public synchronized void handled(Incident incident) {
        open.remove(incident.number());
    }

    synchronized List<Incident> list() {
        return List.copyOf(open.values());
    }
}
