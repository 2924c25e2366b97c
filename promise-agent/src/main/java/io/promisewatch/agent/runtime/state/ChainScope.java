package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.WeakIdentityMap;
import io.promisewatch.agent.runtime.rules.Verdict;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What the futures of one chain share: the monitor that hears of them, and the request that they work for. */
public abstract class ChainScope {
    final ReadGroup group;

    /** Whether futures that the chain's handlers make must be given this scope too, on whichever thread they run. */
    public final boolean reachesIntoHandlers;

    /** Whether a test waits for the chain's futures, and so wants to {@link #follow} each. */
    protected final boolean followsWork;

    protected ChainScope(ReadGroup group, boolean hasContext, boolean followsWork) {
        this.group = group;
        this.reachesIntoHandlers = hasContext || followsWork;
        this.followsWork = followsWork;
    }

    /**
     * Has a late agent forget the futures of these scopes, apart from work that is under way. A tag leads to its monitor
     * and to the classes on its stack, and so perhaps back to its future, which the weak map would then keep for ever.
     */
    public static void forget(Predicate<@Nullable ChainScope> ended) {
        WeakIdentityMap.NOTES.removeIf(note -> note instanceof FutureTag tag
                ? ended.test(tag.scope) && !Upstream.isUnderWay(tag)
                : ended.test(((FutureRejection) note).scope()));
    }

    /** Returns the parent for a step on a future that several callers share. */
    public abstract Object shared(Object traceStep);

    /** Returns the untimed trace step that {@link MonitorPort#next} gave before, or null if that has to be asked again. */
    protected abstract @Nullable Object recall(@Nullable Object parentStep, int serial);

    /** Has {@link StuckWatch#startIfPending} called in a moment. Returns a source for which the caller must call that now, if any. */
    protected abstract @Nullable WeakFuture watchSoon(WeakFuture source);

    /** Whether the trace step wants to hear of {@link #settled}. */
    protected abstract boolean isTimed(Object traceStep);

    protected abstract void settled(Object traceStep);

    protected abstract void follow(FutureTag pending);

    /** Whether the monitor has room for one more watch. */
    protected abstract boolean admitsPending();

    /** Starts to watch a future for being stuck. */
    protected abstract Watch watch(PendingFuture future);

    /** A failure has begun at this step, whether or not anybody will handle it. */
    protected abstract void began(Throwable reason, Object originStep);

    /** Reports the failure, unless the result is told otherwise in time. */
    protected abstract Report failed(Throwable reason, Object originStep, Failure failure);

    /** A pending future's place in the monitor. Once this is collected, the future counts as lost. */
    public interface Watch {

        /** To be called after a waiter came or left. */
        void waitersChanged();

        /** Ends the watch. */
        void settled();
    }

    /** A failure's place in the monitor. Once this is collected, the failure counts as lost. */
    public interface Report {

        /** Ends the report. */
        void handled();

        /** Brings it up to date. Returns false if it has become an alarm too late, and needs a new report. */
        boolean update(Failure failure);
    }

    /**
     * A verdict, with what its report needs.
     *
     * @param droppedAt the monitor's record of the call that had the decisive future last
     * @param lastStep that future's trace step
     */
    public record Failure(
            String futureType,
            Verdict verdict,
            @Nullable Object droppedAt,
            Object lastStep,
            @Nullable Throwable callbackThrew) {}
}
