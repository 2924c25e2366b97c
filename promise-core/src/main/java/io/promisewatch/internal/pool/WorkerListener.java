package io.promisewatch.internal.pool;

import io.promisewatch.monitor.internal.intake.SchedulerThread;
import org.jspecify.annotations.Nullable;

/** What a pool's owner attaches to one of its threads. It is made just before that thread starts. */
public interface WorkerListener {
    /** Called on the thread, each time that it wakes up to run tasks. */
    void awake();

    /** Called when the thread is done, or has failed to start. */
    void ended();

    /** Returns the handler that the thread is running. It is called on other threads. */
    SchedulerThread.@Nullable Handler running();
}
