package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.rules.WaitRules;
import io.promisewatch.agent.runtime.state.FutureState;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.HookedCall;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Who waits for a pending future. It is read from the JDK's own stacks of dependents, so waiting costs nothing more. */
final class CompletableWaiters {
    private static final int MAX_FOUND = 6;
    private static final int MAX_VISITED = 128;

    private static final Class<?> COMPLETION = CompletableModel.nested("Completion");
    private static final Class<?> STEP = CompletableModel.nested("UniCompletion");
    private static final Class<?> CALLBACK = CompletableModel.nested("UniWhenComplete");
    private static final Class<?> SECOND_INPUT = CompletableModel.nested("CoCompletion");
    private static final Class<?> ANY_OF = CompletableModel.nested("AnyOf");
    private static final Class<?> BLOCKED = CompletableModel.nested("Signaller");
    private static final VarHandle STACK = Members.handle(CompletableFuture.class, "stack", COMPLETION);
    private static final VarHandle NEXT = Members.handle(COMPLETION, "next", COMPLETION);
    private static final VarHandle STEP_RESULT = Members.handle(STEP, "dep", CompletableFuture.class);
    private static final VarHandle ACTION = Members.handle(CALLBACK, "fn", BiConsumer.class);
    private static final VarHandle BASE = Members.handle(SECOND_INPUT, "base", CompletableModel.nested("BiCompletion"));
    private static final VarHandle ANY_OF_RESULT = Members.handle(ANY_OF, "dep", CompletableFuture.class);
    private static final VarHandle THREAD = Members.handle(BLOCKED, "thread", Thread.class);

    private final List<Object> found = new ArrayList<>();
    private int visited;

    private final HookedCall source;

    private CompletableWaiters(HookedCall source) {
        this.source = source;
    }

    /** Has the class initialised, which fails if the JDK lacks a field. */
    static void check() {}

    static boolean hasDependents(CompletableFuture<?> future) {
        return STACK.getVolatile(future) != null;
    }

    /** Returns the first few: blocked threads, trace steps, and other objects for steps that have no trace step. */
    static List<Object> of(CompletableFuture<?> future, FutureTag tag) {
        if (!hasDependents(future)) {
            return List.of();
        }
        CompletableWaiters waiters = new CompletableWaiters(Objects.requireNonNull(tag.site));
        // What a library attached before it handed the future out is its own bookkeeping.
        if (waiters.visitDependents(future, false) && waiters.found.isEmpty() && tag.isTakenByLibrary()) {
            waiters.found.add("a library's step");
        }
        return waiters.found.subList(0, Math.min(waiters.found.size(), MAX_FOUND));
    }

    /** Returns whether any dependent still waits; {@code ifNone} for the end of a chain. */
    private boolean visitDependents(CompletableFuture<?> future, boolean ifNone) {
        FutureTag tag = CompletableModel.MODEL.tag(future);
        FutureState state = tag == null ? null : tag.stateIfAny();
        if (state != null && state.isHandedOver()) {
            return false;
        }
        boolean any = false;
        boolean waiting = false;
        for (Object next = STACK.getVolatile(future); next != null; next = NEXT.getVolatile(next)) {
            if (++visited > MAX_VISITED) {
                return true;
            }
            if (!CALLBACK.isInstance(next) || !CompletableModel.isTimerCallback(ACTION.get(next))) {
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
        if (dependent == null || CompletableModel.result(dependent) != null || !visitDependents(dependent, true)) {
            return false;
        }
        FutureTag tag = CompletableModel.MODEL.tag(dependent);
        if (tag != null && tag.site != null && tag.traceStep != null) {
            if (found.size() == before && !WaitRules.waitsForEnd(source, tag.site)) {
                return false;
            }
            found.add(before, tag.traceStep);
        }
        return true;
    }

    private static @Nullable CompletableFuture<?> dependent(Object completion) {
        Object step = SECOND_INPUT.isInstance(completion) ? BASE.get(completion) : completion;
        VarHandle result = STEP.isInstance(step) ? STEP_RESULT : ANY_OF.isInstance(step) ? ANY_OF_RESULT : null;
        return result == null ? null : (CompletableFuture<?>) result.get(step);
    }
}
