package io.promisewatch.spring;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.promisewatch.TimingListener;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.commons.logging.LogFactory;

/** Times named promises. It is handed its registries later, so that the engine can be made before them. */
final class DurationMeters implements MeterBinder, TimingListener {
    static final int MAX_NAMES = 100;
    private static final int MAX_NAME_LENGTH = 100;
    private static final String OTHER = "other";

    private final List<RegistryTimers> registries = new CopyOnWriteArrayList<>();
    private final Set<String> names = ConcurrentHashMap.newKeySet();
    private volatile boolean full;

    @Override
    public void bindTo(MeterRegistry registry) {
        registries.add(new RegistryTimers(registry, new ConcurrentHashMap<>(), new ConcurrentHashMap<>()));
    }

    @Override
    public void settled(String name, Duration elapsed, boolean fulfilled) {
        String cut = name.length() > MAX_NAME_LENGTH ? name.substring(0, MAX_NAME_LENGTH) : name;
        String tag = names.contains(cut) || (!full && admit(cut)) ? cut : OTHER;
        for (RegistryTimers timers : registries) {
            timers.of(tag, fulfilled).record(elapsed);
        }
    }

    private synchronized boolean admit(String name) {
        if (names.size() < MAX_NAMES) {
            names.add(name);
        } else if (!full && !names.contains(name)) {
            full = true;
            LogFactory.getLog(ApplicationLogger.NAME)
                    .warn("Promises have more than " + MAX_NAMES + " names, so promise.duration times further ones as '"
                            + OTHER + "'. Keep ids and other data out of Promise.named.");
        }
        return names.contains(name);
    }

    private record RegistryTimers(MeterRegistry registry, Map<String, Timer> fulfilled, Map<String, Timer> rejected) {

        Timer of(String name, boolean wasFulfilled) {
            Map<String, Timer> timers = wasFulfilled ? fulfilled : rejected;
            Timer timer = timers.get(name);
            if (timer == null) {
                timer = Timer.builder("promise.duration")
                        .description("Time from naming a promise until it settled")
                        .tags("name", name, "outcome", wasFulfilled ? "fulfilled" : "rejected")
                        .register(registry);
                timers.put(name, timer);
            }
            return timer;
        }
    }
}
