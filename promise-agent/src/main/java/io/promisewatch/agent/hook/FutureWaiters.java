package io.promisewatch.agent.hook;

import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Who waits for a pending future. It is read from the JDK's own stacks of dependents, so waiting costs nothing more. */
public final class FutureWaiters {
    private static final int MAX_FOUND = 6;
    private static final int MAX_VISITED = 128;

    private static final Class<?> COMPLETION = FutureInternals.nested("Completion");
    private static final Class<?> STEP = FutureInternals.nested("UniCompletion");
    private static final Class<?> CALLBACK = FutureInternals.nested("UniWhenComplete");
    private static final Class<?> SECOND_INPUT = FutureInternals.nested("CoCompletion");
    private static final Class<?> ANY_OF = FutureInternals.nested("AnyOf");
    private static final Class<?> BLOCKED = FutureInternals.nested("Signaller");
    private static final VarHandle STACK = FutureInternals.field(CompletableFuture.class, "stack", COMPLETION);
    private static final VarHandle NEXT = FutureInternals.field(COMPLETION, "next", COMPLETION);
    private static final VarHandle STEP_RESULT = FutureInternals.field(STEP, "dep", CompletableFuture.class);
    private static final VarHandle ACTION = FutureInternals.field(CALLBACK, "fn", BiConsumer.class);
    private static final VarHandle BASE =
            FutureInternals.field(SECOND_INPUT, "base", FutureInternals.nested("BiCompletion"));
    private static final VarHandle ANY_OF_RESULT = FutureInternals.field(ANY_OF, "dep", CompletableFuture.class);
    private static final VarHandle THREAD = FutureInternals.field(BLOCKED, "thread", Thread.class);

    private final List<Object> found = new ArrayList<>();
    private int visited;

    private FutureWaiters() {}

    /** Has the class initialised, which fails if the JDK lacks a field. */
    static void check() {}

    static Supplier<FutureWaiters> of(CompletableFuture<?> future) {
        return FutureInternals.isTagInFuture() ? () -> search(future) : new Weakly(future);
    }

    /** Returns the first few: blocked threads, the trace steps of steps, and other objects for steps that have no trace step. */
    public List<Object> list() {
        return found.subList(0, Math.min(found.size(), MAX_FOUND));
    }

    private static FutureWaiters search(CompletableFuture<?> future) {
        FutureWaiters waiters = new FutureWaiters();
        FutureTag tag = FutureTag.handed(future);
        // What a library attached before it handed the future out is its own bookkeeping.
        if (waiters.visitDependents(future, false) && waiters.found.isEmpty() && tag != null && tag.isConsumed()) {
            waiters.found.add("a library's step");
        }
        return waiters;
    }

    /** Returns whether any dependent still waits; {@code ifNone} for the end of a chain. */
    private boolean visitDependents(CompletableFuture<?> future, boolean ifNone) {
        FutureTag tag = FutureInternals.tag(future);
        if (tag != null && tag.isHandedOver()) {
            return false;
        }
        boolean any = false;
        boolean waiting = false;
        for (Object next = STACK.getVolatile(future); next != null; next = NEXT.getVolatile(next)) {
            if (++visited > MAX_VISITED) {
                return true;
            }
            if (!CALLBACK.isInstance(next) || !FutureInternals.isTimerCallback(ACTION.get(next))) {
                any = true;
                waiting |= visit(next);
            }
        }
        return any ? waiting : ifNone;
    }

    private boolean visit(Object completion) {
        if (BLOCKED.isInstance(completion)) {
            Object thread = THREAD.getVolatile(completion);
            return thread != null && found.add(thread);
        }
        CompletableFuture<?> dependent = dependent(completion);
        int before = found.size();
        if (dependent == null || FutureInternals.result(dependent) != null || !visitDependents(dependent, true)) {
            return false;
        }
        FutureTag tag = FutureInternals.tag(dependent);
        if (tag != null && tag.site != null) {
            found.add(before, tag.traceStep);
        }
        return true;
    }

    private static @Nullable CompletableFuture<?> dependent(Object completion) {
        Object step = SECOND_INPUT.isInstance(completion) ? BASE.get(completion) : completion;
        VarHandle result = STEP.isInstance(step) ? STEP_RESULT : ANY_OF.isInstance(step) ? ANY_OF_RESULT : null;
        return result == null ? null : (CompletableFuture<?>) result.get(step);
    }

    /** For a tag in {@link WeakNotes}, which would otherwise keep its own key alive. */
    private static final class Weakly implements Supplier<FutureWaiters> {
        private final WeakReference<CompletableFuture<?>> future;
        private volatile FutureWaiters last = new FutureWaiters();

        Weakly(CompletableFuture<?> future) {
            this.future = new WeakReference<>(future);
        }

        @Override
        public FutureWaiters get() {
            CompletableFuture<?> alive = future.get();
            if (alive != null) {
                last = search(alive);
            }
            return last;
        }
    }
}
