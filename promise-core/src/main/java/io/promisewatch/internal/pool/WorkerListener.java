package io.promisewatch.internal.pool;

/** What a pool's owner attaches to one of its threads. It is made just before that thread starts. */
public interface WorkerListener {
    /** Called on the thread, each time that it wakes up to run tasks. */
    void awake();

    /** Called when the thread is done, or has failed to start. */
    void ended();
}
