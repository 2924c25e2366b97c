package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.lang.ref.WeakReference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives a task its tag before it can run: between the hooks before and after the application's call that starts it. */
public final class TaskStarts {
    /** A call that starts tasks. Its frame keeps its tag alive, and this must not: no hook tells if the call throws. */
    static final class Start extends WeakReference<FutureTag> {
        private final GivenExecutor on;
        private boolean seenOnStack;

        private Start(FutureTag tag, GivenExecutor on) {
            super(tag);
            this.on = on;
        }

        /** For {@code invokeAll}, which throws either before its first task, or after it has cancelled one. */
        private boolean isUnderWay(FutureTag tag) {
            StackTraceElement call = Objects.requireNonNull(tag.site).frame;
            seenOnStack = seenOnStack
                    || StackWalker.getInstance().walk(frames -> frames.anyMatch(frame -> isAt(frame, call)));
            return seenOnStack;
        }

        private static boolean isAt(StackWalker.StackFrame frame, StackTraceElement call) {
            return frame.getClassName().equals(call.getClassName())
                    && frame.getMethodName().equals(call.getMethodName())
                    && frame.getLineNumber() == call.getLineNumber();
        }
    }

    private TaskStarts() {}

    /** Before the call. Returns the tag for its future, or null if there is no monitor. */
    public static @Nullable FutureTag starting(HookedCall call, @Nullable Object executor) {
        ThreadTrail trail = ThreadTrail.get();
        FutureTag tag = trail.begin(call, null);
        trail.starting = tag == null ? null : new Start(tag, trail.given(executor));
        return tag;
    }

    /** A task has been made or given to a pool. If a call of the application's is starting one, this is it. */
    public static void created(@Nullable Object future) {
        ThreadTrail trail = ThreadTrail.ifAny();
        Start start = trail == null ? null : trail.starting;
        FutureModel model = start == null ? null : FutureModels.of(future);
        if (future == null || trail == null || start == null || model == null || model.wrapped(future) != null) {
            return;
        }
        FutureTag call = start.get();
        if (call != null && !isOneOfMany(call)) {
            trail.starting = null;
            call.runsOn(model, start.on);
            // Its watch starts when the call returns, since the executor may yet refuse it.
            call.source = true;
            Tagging.install(call, model, future);
        } else if (call != null && start.isUnderWay(call)) {
            FutureTag tag = call.copy();
            tag.runsOn(model, start.on);
            Tagging.installAndWatch(tag, model, future);
        } else {
            trail.starting = null;
        }
    }

    /** After the call, with its future or its list of them, and the tag that {@link #starting} gave. */
    public static void started(HookedCall call, @Nullable Object result, @Nullable FutureTag tag) {
        ThreadTrail.get().starting = null;
        if (tag != null && tag.source && !tag.isDone()) {
            PendingFuture task = tag.pending;
            if (task != null) {
                StuckWatch.startSoon(task.reference());
            }
            Tagging.letTestWait(tag);
        }
        if (call.has(CallTraits.MANY)) {
            JdkObjects.elementsOf(result).forEach(future -> Custody.received(future, call, tag));
        } else {
            Custody.received(result, call, tag);
        }
    }

    /** This thread begins the future's task, which the application need not have started itself. */
    public static void runs(FutureTag tag, FutureModel model, Object future) {
        if (tag.pending == null && tag.source) {
            StuckWatch.pendingPart(tag, model, future, false);
        }
        tag.runBy(Thread.currentThread());
    }

    /** The task has its outcome. If this thread has cancelled it, its {@code invokeAll} may be about to throw. */
    public static void ended(FutureTag tag) {
        Start start = isOneOfMany(tag) ? ThreadTrail.get().starting : null;
        if (start != null) {
            start.seenOnStack = false;
        }
    }

    private static boolean isOneOfMany(FutureTag tag) {
        return tag.site != null && tag.site.has(CallTraits.MANY);
    }
}
