package io.promisewatch.test;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.Monitor;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Monitors other than a test's own, with what each has found since it is watched. */
final class WatchedMonitors {
    private final Instant start = Instant.now();
    private final Map<Monitor, OpenRejections> watched = Collections.synchronizedMap(new LinkedHashMap<>());

    void watch(Monitor monitor) {
        watched.computeIfAbsent(monitor, unused -> {
            // What is in its grace period now happened before.
            monitor.flush();
            OpenRejections found = new OpenRejections();
            monitor.addListener(found);
            return found;
        });
    }

    List<Monitor> list() {
        synchronized (watched) {
            return List.copyOf(watched.keySet());
        }
    }

    /** Stops watching, and returns what the watched monitors and the present default one have found. */
    List<Incident> collect() {
        List<Incident> found = new ArrayList<>();
        watched.forEach((monitor, open) -> {
            monitor.flush();
            monitor.removeListener(open);
            found.addAll(open.list());
        });
        Monitor latest = Monitor.getDefault();
        if (!watched.containsKey(latest)) {
            found.addAll(OpenRejections.storedSince(latest, start));
        }
        return found;
    }
}
