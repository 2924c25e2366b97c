package io.promisewatch;

import java.time.Duration;

/** Hears how long each {@link Promise#named named} promise took. */
@FunctionalInterface
public interface TimingListener {

    /**
     * Called on the thread that settles the promise, so it must not block.
     *
     * @param name the promise's name
     * @param elapsed the time since it was named
     * @param fulfilled false if it was rejected
     */
    void settled(String name, Duration elapsed, boolean fulfilled);
}
