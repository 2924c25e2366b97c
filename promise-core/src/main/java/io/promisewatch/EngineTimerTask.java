package io.promisewatch;

/** A timer's task that settles a promise. Closing the engine aborts it, or a poll would outlive its application. */
interface EngineTimerTask extends Runnable {

    Engine engine();

    /** Rejects the promise as cancelled, in place of running. */
    void abort();
}
