package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.monitor.Incident;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The engine on which a test class's constructor and field initialisers ran, since no test's engine exists by then. */
final class Construction {
    final Engine engine;

    /** Whether the instance serves several tests, so that the engine must outlive each. */
    private final boolean shared;

    private final OpenRejections found = new OpenRejections();
    private final TestEngine owner = new TestEngine(EngineClock.system(), WatchedTest.monitorFor(found));
    private final Set<Long> blamed = ConcurrentHashMap.newKeySet();

    Construction(boolean shared) {
        this.shared = shared;
        this.engine = owner.engine;
    }

    boolean isShared() {
        return shared;
    }

    /** Returns the rejections that no test has been blamed for yet. */
    List<Incident> endTest() {
        if (shared) {
            owner.awaitRest();
            engine.monitor().flush();
        } else {
            close();
        }
        return found.list().stream()
                .filter(incident -> blamed.add(incident.number()))
                .toList();
    }

    void close() {
        owner.close();
    }
}
