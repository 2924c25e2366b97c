package io.promisewatch.monitor.internal.intake;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The things installed as a JVM's default. The latest is in force, and they may leave in any order. */
public final class Installations<T> {

    /** The monitors of the installed engines. */
    public static final Installations<MonitorIntake> MONITORS = new Installations<>();

    private static volatile Supplier<@Nullable MonitorIntake> threadsMonitor = () -> null;

    private final List<T> installed = new ArrayList<>();
    private volatile @Nullable T latest;

    public @Nullable T latest() {
        return latest;
    }

    public synchronized void add(T value) {
        installed.add(value);
        latest = value;
    }

    /** Undoes the latest installation of the value. Returns false if there is none. */
    public synchronized boolean remove(T value) {
        int index = installed.lastIndexOf(value);
        if (index >= 0) {
            installed.remove(index);
        }
        latest = installed.isEmpty() ? null : installed.get(installed.size() - 1);
        return index >= 0;
    }

    /** Returns the monitor of the engine that this thread is bound to or runs a handler of, if there is one. */
    public static @Nullable MonitorIntake threadsMonitor() {
        return threadsMonitor.get();
    }

    /** Called by the engine's class, of which the monitor knows nothing. */
    public static void findThreadsMonitorWith(Supplier<@Nullable MonitorIntake> finder) {
        threadsMonitor = finder;
    }
}
