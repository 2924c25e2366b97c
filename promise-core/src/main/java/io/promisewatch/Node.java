package io.promisewatch;

import io.promisewatch.internal.FlowOrigin;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.VarHandles;
import io.promisewatch.internal.schedule.HandlerGroups;
import io.promisewatch.internal.schedule.Source;
import io.promisewatch.internal.schedule.Task;
import io.promisewatch.internal.schedule.ThreadState;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** The state machine of a promise. */
non-sealed class Node<T extends @Nullable Object> extends Promise<T>
        implements Source, FlowOrigin, FutureAgent.HeldPromise {

    /*
     * State. One field holds either the waiting reactions, as a stack, or the outcome. Attaching is one CAS, settling
     * is one CAS, and whoever wins the latter owns the stack.
     *
     * Recursion. The library's own reactions run inside settle(), at most MAX_DEPTH deep. Handlers never do: they are
     * queued on a Turn, which runs them in a loop. A plain chain skips the queue: see StepNode.run.
     *
     * Retention. Promises point downstream only, and a settled one drops its stack. A loop that is written as recursion
     * would still pile up one promise per iteration, each following the next; Adoption cuts out the ones in the middle.
     */

    private static final VarHandle STATE = VarHandles.field(MethodHandles.lookup(), "state", Object.class);
    private static final VarHandle LINK = VarHandles.field(MethodHandles.lookup(), "link", Object.class);
    private static final int MAX_DEPTH = 24;
    private static final Object AFTER_TIMER = new Object();

    /** The state of a promise that {@link Adoption} has cut out of a chain. Its outcome will be that of {@code to}. */
    private record Forward(Node<?> to) {}

    final EngineScope scope;
    final TraceStep traceStep;

    /**
     * Null: pending, and nothing waits. A {@link Reaction}: pending, and that was the last to be attached. A
     * {@link Forward}: see there. Anything else: the outcome. The last two are final.
     */
    private volatile @Nullable Object state;

    /**
     * While it is pending, the promise that it has adopted. Afterwards, the {@link Turn} or the {@link HandlerGroups} that
     * have yet to finish the handlers which were waiting, or {@link #AFTER_TIMER}: see {@link #putTimerMark}. One field serves
     * for all, which keeps a step at 40 bytes.
     */
    private @Nullable Object link;

    private boolean hasSerialQueue;

    boolean longLived;

    Node(EngineScope scope, TraceStep traceStep) {
        this.scope = scope;
        this.traceStep = traceStep;
    }

    /** Makes a settled promise. */
    Node(EngineScope scope, TraceStep traceStep, Object outcome) {
        this(scope, traceStep);
        STATE.setRelease(this, outcome);
    }

    /** Returns the promise whose handler or task the current thread is running, if any. */
    static @Nullable Node<?> ofThread() {
        return (Node<?>) ThreadState.get().origin();
    }

    @Override
    public final @Nullable Object outcome() {
        Object current = state;
        while (current instanceof Forward forward) {
            current = forward.to.state;
        }
        return current instanceof Reaction ? null : current;
    }

    /** Returns the last reaction that was attached, or null if none waits. */
    final @Nullable Reaction lastWaiter() {
        return target().state instanceof Reaction last ? last : null;
    }

    /** Returns the promise that stands for it: itself, unless its state is a {@link Forward}. */
    final Node<?> target() {
        Node<?> node = this;
        while (node.state instanceof Forward forward) {
            node = forward.to;
        }
        return node;
    }

    final void attach(Reaction reaction) {
        if (state != null || !STATE.compareAndSet(this, null, reaction)) {
            attachOrRun(reaction);
        } else if (this instanceof SourceNode<?> source) {
            source.waitersChanged();
        }
    }

    private void attachOrRun(Reaction reaction) {
        Node<?> node = this;
        while (true) {
            Object current = node.state;
            if (current == null || current instanceof Reaction) {
                reaction.next = (Reaction) current;
                if (STATE.compareAndSet(node, current, reaction)) {
                    if (node instanceof SourceNode<?> source) {
                        source.waitersChanged();
                    }
                    return;
                }
                reaction.next = null;
            } else if (current instanceof Forward forward) {
                node = forward.to;
            } else {
                node.handTo(reaction, current, null, false);
                return;
            }
        }
    }

    /**
     * Gives its outcome to a waiter that comes late. If it has a timer's mark, the first such waiter takes that and runs
     * in place of the timer.
     *
     * @param afterTimer true to run in place of the timer even without the mark
     * @return whether the waiter has taken the mark
     */
    final boolean handTo(Reaction waiter, Object outcome, @Nullable Turn running, boolean afterTimer) {
        boolean marked = link == AFTER_TIMER && LINK.compareAndSet(this, AFTER_TIMER, null);
        if (marked || afterTimer) {
            scope.dispatcher.inPlaceOfTimer(() -> handTo(waiter, outcome, running, false));
        } else if (waiter.attacher == 0) {
            waiter.react(outcome, running, 0);
        } else {
            scope.dispatcher.runOnSettled((StepNode<?>) waiter, this, outcome);
        }
        return marked;
    }

    /**
     * Notes that a handler would have got the pool's reserve, but nothing was attached. A timer has then overtaken the code
     * that builds the chain, whose next step must get the reserve all the same.
     */
    final void putTimerMark() {
        LINK.compareAndSet(this, null, AFTER_TIMER);
    }

    /**
     * Gives the promise its outcome, unless it has one.
     *
     * @param running the turn that this continues; null for an outside event
     */
    final void settle(Object outcome, @Nullable Turn running, int depth) {
        traceStep.settled();
        if (link instanceof Node) {
            link = null;
        }
        Turn chosen = null;
        boolean fresh = false;
        while (true) {
            Object current = state;
            if (current == null) {
                if (scope.dispatcher.usesReserve()) {
                    putTimerMark();
                }
                if (STATE.compareAndSet(this, null, outcome)) {
                    return;
                }
            } else if (!(current instanceof Reaction last)) {
                return;
            } else if (last.attacher == 0 && last.next == null && depth < MAX_DEPTH) {
                if (STATE.compareAndSet(this, last, outcome)) {
                    last.react(outcome, running, depth + 1);
                    return;
                }
            } else {
                ThreadState threadState = running == null && last.next == null
                        ? scope.dispatcher.threadStateToRunAtOnce(last.attacher)
                        : null;
                if (threadState != null && STATE.compareAndSet(this, last, outcome)) {
                    RejectedOutcome.hold(outcome);
                    Turn.runAtOnce((StepNode<?>) last, true, outcome, scope.dispatcher, threadState);
                    return;
                }
                if (chosen == null) {
                    chosen = scope.dispatcher.turnToJoin(running);
                    fresh = chosen == null;
                    chosen = chosen == null ? new Turn(scope.dispatcher) : chosen;
                }
                if (settleAndQueue(last, outcome, chosen, depth)) {
                    if (fresh) {
                        scope.dispatcher.start(chosen);
                    }
                    return;
                }
            }
        }
    }

    /** Returns false if the waiters have changed meanwhile. */
    private boolean settleAndQueue(Reaction last, Object outcome, Turn on, int depth) {
        // The link is published by the CAS, so that a handler attached a moment later can queue up behind these.
        if (scope.dispatcher.isParallel() && !on.isRefused()) {
            int sole = WaiterStack.attacherOf(last);
            if (sole == WaiterStack.SEVERAL) {
                return settleInGroups(last, outcome, on, depth);
            }
            if (sole != 0) {
                on.expectOnly((short) sole);
                link = on;
            }
        } else if (WaiterStack.announce(last, on)) {
            link = on;
        }
        if (!STATE.compareAndSet(this, last, outcome)) {
            return false;
        }
        if (last.next == null && last.attacher != 0) {
            on.enqueue((StepNode<?>) last, this);
            return true;
        }
        Reaction[] waiters = WaiterStack.takeInOrder(last);
        queueIfTooDeep(waiters, on, depth);
        // Before any reaction runs, so that the handlers stand together and the turn can tell when they are done.
        for (Reaction waiter : waiters) {
            if (waiter.attacher != 0) {
                on.enqueue((StepNode<?>) waiter, this);
            }
        }
        reactUnlessTooDeep(waiters, outcome, on, depth);
        return true;
    }

    private boolean settleInGroups(Reaction last, Object outcome, Turn on, int depth) {
        HandlerGroups groups = new HandlerGroups();
        Reaction[] waiters;
        List<Turn> turns = new ArrayList<>();
        // The lock keeps a late handler from finding the groups before they are filled.
        synchronized (groups) {
            link = groups;
            if (!STATE.compareAndSet(this, last, outcome)) {
                return false;
            }
            waiters = WaiterStack.takeInOrder(last);
            queueIfTooDeep(waiters, on, depth);
            for (Reaction waiter : waiters) {
                if (waiter.attacher != 0) {
                    groups.queue((StepNode<?>) waiter, this, on, turns);
                }
            }
        }
        reactUnlessTooDeep(waiters, outcome, on, depth);
        turns.subList(1, turns.size()).forEach(scope.dispatcher::start);
        return true;
    }

    private void queueIfTooDeep(Reaction[] waiters, Turn on, int depth) {
        for (int i = 0; depth >= MAX_DEPTH && i < waiters.length; i++) {
            Reaction waiter = waiters[i];
            if (waiter.attacher == 0) {
                Task.Action later = (outcome, turn) -> waiter.react(outcome, turn, 0);
                on.enqueue(later, this);
            }
        }
    }

    private static void reactUnlessTooDeep(Reaction[] waiters, Object outcome, Turn on, int depth) {
        for (int i = 0; depth < MAX_DEPTH && i < waiters.length; i++) {
            if (waiters[i].attacher == 0) {
                waiters[i].react(outcome, on, depth + 1);
            }
        }
    }

    /**
     * The fast path of a chain. If the only waiter is a handler, settles this promise and returns that handler for the
     * caller to run next. Steps with a captured stack take {@link #settle}, since recording their timings here would slow
     * every chain.
     */
    final @Nullable StepNode<?> settleAndTake(Object outcome, Turn running, ThreadState threadState) {
        if (state instanceof StepNode<?> next
                && next.attacher != 0
                && next.next == null
                && next.scope == scope
                && !traceStep.isCaptured()
                && !next.traceStep.isCaptured()) {
            // With one queue for all, whatever the attacher attaches next while it runs this turn goes behind it
            // anyway.
            if (next.attacher != threadState.uniqueMark || running.isParallel) {
                running.expectOnly(next.attacher);
                link = running;
            }
            if (STATE.compareAndSet(this, next, outcome)) {
                // After the CAS, which is the fence that SerialQueues.LateStart counts on.
                running.takeInbox();
                return next;
            }
        }
        return null;
    }

    /** Settles a promise that no other code has seen yet. */
    final void settleUnshared(Object outcome) {
        traceStep.settled();
        STATE.setRelease(this, outcome);
    }

    @Override
    public final void hold() {
        RejectedOutcome.hold(outcome());
    }

    @Override
    public final void release() {
        RejectedOutcome.release(outcome());
    }

    @Override
    public final boolean hasSerialQueue() {
        return hasSerialQueue;
    }

    @Override
    public final void markSerialQueue() {
        hasSerialQueue = true;
    }

    @Override
    public final @Nullable Turn turnAheadOf(short attacher) {
        Object current = LINK.getAcquire(this);
        return current instanceof Turn turn
                ? turn
                : current instanceof HandlerGroups groups ? groups.turnOf(attacher) : null;
    }

    @Override
    public final void waitersDone(Turn by, short attacher) {
        Object current = link;
        if (current == by || (current instanceof HandlerGroups groups && groups.finished(attacher, by))) {
            LINK.setRelease(this, null);
        }
    }

    /** Returns the promise to adopt for a stage that the user's code gave. */
    final Node<?> adoptable(@Nullable CompletionStage<?> stage, ContextPropagator.@Nullable Captured context) {
        if (stage == null) {
            throw new NullPointerException("the handler returned null in place of a stage");
        }
        return stage instanceof Node<?> node ? node : ForeignStages.follow(stage, scope, traceStep, context);
    }

    /** Settles it with a handler's result: an outcome, or a promise to adopt. */
    final void resolveWith(Object result, @Nullable Turn running) {
        if (result instanceof Node<?> inner) {
            Adoption.begin(this, inner, running);
        } else {
            settle(result, running, 0);
        }
    }

    /** Returns the promise that it has adopted, while it is pending. */
    final @Nullable Node<?> following() {
        return link instanceof Node<?> adopted ? adopted : null;
    }

    final void follow(Node<?> adopted) {
        link = adopted;
        adopted.attach(this);
    }

    /** Lets its only waiter stand for it from now on. Returns false if the waiters have changed. */
    final boolean forwardTo(Node<?> follower) {
        boolean forwarded = STATE.compareAndSet(this, follower, new Forward(follower));
        if (forwarded) {
            link = null;
        }
        return forwarded;
    }

    @Override
    void react(Object outcome, @Nullable Turn running, int depth) {
        settle(passOn(outcome), running, depth);
    }

    @Override
    final Node<?> downstream() {
        return this;
    }

    @Override
    public final FlowSupport beginCall(String operation, Object handler) {
        return new EngineFlowSupport(
                operation, scope, scope.tracer.next(traceStep, operation, handler), scope.capture());
    }

    @Override
    public final FlowSupport beginWalkedCall(String operation) {
        return new EngineFlowSupport(operation, scope, scope.tracer.nextWalked(traceStep, operation), scope.capture());
    }

    @Override
    public final void returnedStage(Object task, String operation, String instead) {
        UnawaitedStages.returned(this, task, operation, instead);
    }

    /** Returns the outcome that it has when it only passes this one on. */
    final Object passOn(Object outcome) {
        if (!(outcome instanceof RejectedOutcome failed)) {
            return outcome;
        }
        failed.rejection.passed(traceStep);
        RejectedOutcome onward = failed.passedTo(traceStep);
        return wrapsFailures() ? onward.wrapped() : onward;
    }

    @Override
    public final void heldAt(CallSite site, boolean dropped) {
        CustodyMark.put(this, site, dropped);
    }

    /** Whether it was made by one of {@code CompletionStage}'s methods. */
    boolean wrapsFailures() {
        return false;
    }

    /** Returns the outcome of a failure that begins here. */
    final RejectedOutcome failure(
            Throwable reason, boolean thrownByHandler, ContextPropagator.@Nullable Captured context) {
        if (!wrapsFailures()) {
            return scope.failure(reason, traceStep, thrownByHandler, context);
        }
        return scope.failure(RejectedOutcome.unwrap(reason), traceStep, thrownByHandler, context)
                .wrappedAs(reason);
    }
}
