package io.promisewatch;

import io.promisewatch.internal.timer.TimerQueue;

/** Real time. */
enum SystemClock implements EngineClock {
    INSTANCE;

    @Override
    public long nanoTime() {
        return System.nanoTime();
    }

    @Override
    public Timer schedule(long delayNanos, Runnable task) {
        return TimerQueue.INSTANCE.schedule(delayNanos, task)::cancel;
    }
}
