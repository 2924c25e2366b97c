package io.promisewatch.monitor.internal.tracking;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Keeps a fault in the work on one failure, future or thread from stopping the work on the others. */
public final class Faults {
    private static final int MAX_SAID = 10;

    private final Set<String> said = ConcurrentHashMap.newKeySet();
    private final Consumer<Throwable> log;

    public Faults(Consumer<Throwable> log) {
        this.log = log;
    }

    /** Returns false if the work has thrown. A lack of memory is thrown on, so that the next sweep tries again. */
    public boolean isolate(Runnable work) {
        try {
            work.run();
            return true;
        } catch (OutOfMemoryError passing) {
            throw passing;
        } catch (Throwable fault) {
            say(fault);
            return false;
        }
    }

    /** Logs the first fault of each type. */
    public void say(Throwable fault) {
        if (said.size() < MAX_SAID && said.add(fault.getClass().getName())) {
            log.accept(fault);
        }
    }
}
