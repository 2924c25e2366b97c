package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** What promises and the agent tell each other where a chain crosses between the two. This base class knows nothing. */
public class FutureAgent {
    /** The agent's only strong reference to its side, which therefore goes when these classes go. */
    private static volatile FutureAgent current = new FutureAgent();

    /** A future that continues a promise's chain. */
    public interface FromPromise {
        /** Returns the promise's trace step, or null for a future that was only derived from such a one. */
        @Nullable
        TraceStep promiseTraceStep();
    }

    /** A promise, as the agent sees it where the application's calls return one. */
    public interface HeldPromise {

        /** A call has returned it, and either does not use it or only keeps it. */
        void heldAt(CallSite site, boolean dropped);
    }

    protected FutureAgent() {}

    public static FutureAgent current() {
        return current;
    }

    public static void attach(FutureAgent agent) {
        current = agent;
    }

    /** Returns the last step of the future's chain, if the agent watches it. */
    public @Nullable TraceStep traceStepOf(CompletionStage<?> stage) {
        return null;
    }

    /** A promise answers for the future from now on, if it fails or hangs. Returns whether the agent watched it. */
    public boolean handOver(CompletionStage<?> stage) {
        return false;
    }

    /** Takes a note that was given to {@link MonitorIntake#pendingSoon}, and starts its future's watch unless that has completed. */
    public void watchIfPending(Object note) {}

    /** The application that had this monitor has ended, and nothing of the agent's may keep that in memory. */
    public void closed(MonitorIntake monitor) {}
}
