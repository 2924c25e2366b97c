package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;

/**
 * The record of one failure, shared by every promise that only passes it on. Those promises must be all that holds
 * it: when it is collected, the monitor concludes that nobody can handle the failure any more.
 *
 * <p>This base class records nothing, which serves cancellations and a monitor that is off.
 */
public class Rejection {
    public static final Rejection NONE = new Rejection();

    protected Rejection() {}

    /** A handler has seen the failure. */
    public void handled() {}

    /** An operation dropped the failure, or only looked at it. It is no alarm now, even if nothing handles it. */
    public void discarded(String operation) {}

    /** The owner will attach a handler in its own time: no alarm unless the failure is lost. */
    public void handleLater() {}

    /** The failure is on its way to a step that is attached already: no alarm until {@link #release}. */
    public void hold() {}

    /** Ends one {@link #hold}. */
    public void release() {}

    /** The failure went on through a step. */
    public void passed(TraceStep step) {}

    /** The failure went through a named promise. The first name counts. */
    public void named(String name) {}

    /** The failure reached the declared end of a chain, so it is lost now. False if it was handled elsewhere. */
    public boolean lose() {
        return true;
    }

    /** The failure began in a plain {@code CompletableFuture}. */
    public void fromFuture() {}

    /** A {@code whenComplete} callback has seen the failure. That makes it no alarm, unless it {@link #wentOn}. */
    public void peeked() {}

    /** The chain goes on behind a step that {@link #peeked}, so the failure is judged at its end. */
    public void wentOn() {}

    /** A {@code whenComplete} callback got the failure and threw, so it may not have logged it. */
    public void callbackThrew(Throwable thrown) {}

    /**
     * The agent saw a call return a promise that has this failure.
     *
     * @param step that promise's step. If the call kept the promise, it counts only while the failure goes no further
     * @param dropped whether the call's result is not used at all
     */
    public void heldAt(CallSite site, TraceStep step, boolean dropped) {}

    /** Takes the agent's latest verdict. Returns false if it has become an alarm too late, and needs a new record. */
    public boolean judged(FutureVerdict verdict) {
        return true;
    }
}
