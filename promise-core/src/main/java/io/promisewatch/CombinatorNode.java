package io.promisewatch;

import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A promise that waits for several others. It is decided when its outcome is certain, and then lets go of the inputs that
 * are still pending. Its hooks stay on those, so that a failure which comes too late is listed as discarded.
 */
abstract class CombinatorNode<R extends @Nullable Object> extends Node<R> {
    private static final VarHandle VERDICT = VarHandles.field(MethodHandles.lookup(), "verdict", Verdict.class);
    private static final VarHandle UNDECIDED =
            VarHandles.field(MethodHandles.lookup(), "undecided", AtomicBoolean.class);

    /** What remains of a decided combinator. {@code passed} is the id of its own failure, which two inputs may share. */
    private record Verdict(String operation, @Nullable Object passed) {
        void drop(Object outcome) {
            if (outcome instanceof RejectedOutcome failed && failed.id != passed) {
                failed.rejection.discarded(operation);
            }
        }
    }

    final String operation;
    final int size;
    private ContextPropagator.@Nullable Captured context;

    /** For each input a hook, or the input itself if it had settled. Null once it is decided. */
    private Reaction @Nullable [] hooks;

    /** Kept apart from {@link #hooks}, since it may be decided before it has started. */
    private Reaction @Nullable [] unstarted;

    /** The input that {@link #start} has reached. */
    private int starting;

    private volatile @Nullable Verdict verdict;

    /** True until it is decided. The monitor keeps this flag, which unlike the combinator refers to no promise. */
    private volatile @Nullable AtomicBoolean undecided;

    CombinatorNode(String operation, EngineScope scope, TraceStep traceStep, Node<?>[] inputs) {
        super(scope, traceStep);
        this.operation = operation;
        this.size = inputs.length;
        this.context = scope.capture();
        Reaction[] all = new Reaction[size];
        for (int i = 0; i < size; i++) {
            all[i] = inputs[i].outcome() == null ? new Hook(this, inputs[i], i) : inputs[i];
        }
        this.hooks = all;
        this.unstarted = all;
    }

    CombinatorNode(CombinatorInputs inputs) {
        this(inputs.operation(), inputs.scope(), inputs.traceStep(), inputs.nodes());
    }

    /** Takes one input's outcome, on any thread, perhaps after it is decided. It must pass on, handle or drop a failure. */
    abstract void arrived(int index, Object outcome, @Nullable Turn turn, int depth);

    /** Begins to wait, and takes the outcomes that are there already in the inputs' order. */
    final Node<R> start() {
        Reaction[] all = Objects.requireNonNull(unstarted);
        unstarted = null;
        boolean afterTimer = false;
        for (; starting < size; starting++) {
            if (all[starting] instanceof Hook hook) {
                hook.hookOn();
            } else {
                Node<?> input = (Node<?>) all[starting];
                Object outcome = Objects.requireNonNull(input.outcome());
                afterTimer |= input.handTo(this, outcome, null, afterTimer && hasOneHandlerAtATime());
            }
        }
        if (afterTimer && outcome() != null) {
            putTimerMark();
        }
        return this;
    }

    /** It waits for a settled input itself, which saves a hook. */
    @Override
    final void react(Object outcome, @Nullable Turn turn, int depth) {
        arrived(starting, outcome, turn, depth);
    }

    /** If so, the handler that one input's timer has made ready may be started by the arrival of another input. */
    boolean hasOneHandlerAtATime() {
        return false;
    }

    /** Waits for one more promise, which arrives under this index. */
    final void watch(Node<?> node, int index) {
        node.attach(new Hook(this, node, index));
    }

    final boolean isDecided() {
        return verdict != null;
    }

    final ContextPropagator.@Nullable Captured captured() {
        return context;
    }

    /** Settles it with a value or an input's failure, unless it is decided; then a failure is dropped. */
    final void finishWith(Object outcome, @Nullable Turn turn, int depth) {
        // Deciding releases the held failures. This one needs a hold until the next step has taken its own.
        RejectedOutcome.hold(outcome);
        if (decide(outcome)) {
            context = null;
            settle(passOn(outcome), turn, depth);
        } else {
            drop(outcome);
        }
        RejectedOutcome.release(outcome);
    }

    /** Rejects it with a failure of its own, unless it is decided. */
    final void fail(Throwable reason, @Nullable Turn turn, int depth) {
        if (decide(Outcomes.NULL)) {
            RejectedOutcome failed = failure(reason, false, context);
            context = null;
            settle(failed, turn, depth);
        }
    }

    /** To be called only when it is decided. */
    final void drop(Object outcome) {
        Objects.requireNonNull(verdict).drop(outcome);
    }

    /** False only if it knows that every input has arrived. */
    boolean hasInputsToCome() {
        return true;
    }

    /** Called once, when it is decided and before it settles. */
    void decided() {}

    private boolean decide(Object outcome) {
        Verdict mine = new Verdict(operation, outcome instanceof RejectedOutcome failed ? failed.id : null);
        if (!VERDICT.compareAndSet(this, null, mine)) {
            return false;
        }
        if (hasInputsToCome()) {
            for (Reaction each : Objects.requireNonNull(hooks)) {
                if (each instanceof Hook hook) {
                    hook.unhook(mine);
                }
            }
        }
        hooks = null;
        AtomicBoolean flag = undecided;
        if (flag != null) {
            flag.set(false);
        }
        decided();
        return true;
    }

    private BooleanSupplier undecided() {
        UNDECIDED.compareAndSet(this, null, new AtomicBoolean(true));
        AtomicBoolean flag = Objects.requireNonNull(undecided);
        return isDecided() ? () -> false : flag::get;
    }

    /** A combinator's entry among the waiters of one input. */
    static final class Hook extends Reaction {
        private static final VarHandle OWNER = VarHandles.field(MethodHandles.lookup(), "owner", Object.class);

        private final Node<?> input;
        private final int index;

        /** The combinator, or once that has unhooked its {@link Verdict}. */
        private volatile Object owner;

        @SuppressWarnings("NullAway") // a plain write through the handle, which attaching publishes
        private Hook(CombinatorNode<?> combinator, Node<?> input, int index) {
            this.input = input;
            this.index = index;
            OWNER.set(this, combinator);
        }

        private void hookOn() {
            input.attach(this);
            if (owner instanceof Verdict) {
                WaiterStack.sweep(input);
            }
        }

        private void unhook(Verdict verdict) {
            if (input.outcome() == null) {
                owner = verdict;
                WaiterStack.sweep(input);
            }
        }

        @Override
        void react(Object outcome, @Nullable Turn turn, int depth) {
            Object current = owner;
            if (current instanceof CombinatorNode<?> combinator) {
                combinator.arrived(index, outcome, turn, depth);
            } else {
                ((Verdict) current).drop(outcome);
            }
        }

        @Override
        @Nullable
        Node<?> downstream() {
            return owner instanceof CombinatorNode<?> combinator && !combinator.isDecided() ? combinator : null;
        }

        @Override
        BooleanSupplier stillWaits() {
            return owner instanceof CombinatorNode<?> combinator ? combinator.undecided() : () -> false;
        }

        @Override
        boolean isDead() {
            return owner instanceof Verdict;
        }

        @Override
        boolean discardsWhenDead() {
            return true;
        }
    }
}
