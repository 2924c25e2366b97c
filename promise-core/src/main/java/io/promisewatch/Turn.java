package io.promisewatch;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The handlers that one outside event has set off, run first in, first out on one thread. What they settle in their
 * turn joins the same queue, so a chain costs one hand-off and no stack.
 *
 * <p>One thread owns a turn at a time. Others can only {@link #post} to it. The monitor cuts stack traces
 * at this class, which it knows from {@code OwnNames}.
 */
final class Turn implements Runnable {
    private static final VarHandle INBOX = VarHandles.field(MethodHandles.lookup(), "inbox", Posted.class);
    private static final VarHandle RUNNING = VarHandles.field(MethodHandles.lookup(), "running", StepNode.class);

    /** After so many entries a turn goes to the back of the scheduler's queue, so that a loop starves nobody. */
    private static final int QUANTUM = 128;

    private static final class Posted {
        final @Nullable Reaction reaction;
        final @Nullable Node<?> source;
        final @Nullable Posted earlier;

        Posted(@Nullable Reaction reaction, @Nullable Node<?> source, @Nullable Posted earlier) {
            this.reaction = reaction;
            this.source = source;
            this.earlier = earlier;
        }
    }

    private static final Posted CLOSED = new Posted(null, null, null);

    final Dispatcher dispatcher;

    /** Whether its scheduler has several threads. {@link SerialQueues} says what the queue may hold then. */
    final boolean isParallel;

    // The queue, of reactions and the settled promises that they waited for. A plain chain needs only its head.
    private @Nullable Reaction head;
    private @Nullable Node<?> headSource;
    private @Nullable ArrayDeque<Reaction> rest;
    private int queuedHandlers;

    /** They run when the queue is empty. */
    private @Nullable PostponedHandlers postponed;

    /** The threads whose handlers have been queued here, as one bit each. Marks that are 64 apart share a bit. */
    private long attachers;

    /** The mark of that thread while there is only one, and otherwise zero. Unlike the bits, it is exact. */
    private short soleAttacher;

    private volatile @Nullable Posted inbox;

    @SuppressWarnings("UnusedVariable") // used through its handle, since the monitor samples it
    private @Nullable StepNode<?> running;

    /** What the executor threw in place of taking it. Its promises are then rejected, and their handlers left out. */
    private @Nullable Throwable refusal;

    Turn(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.isParallel = dispatcher.isParallel();
    }

    @Nullable
    StepNode<?> running() {
        return (StepNode<?>) RUNNING.getOpaque(this);
    }

    void running(@Nullable StepNode<?> step) {
        RUNNING.setOpaque(this, step);
    }

    /** Notes who attached the handlers in a stack that is about to be queued. Returns whether there are any. */
    boolean expect(Reaction last) {
        boolean any = false;
        for (Reaction waiter = last; waiter != null; waiter = waiter.next) {
            if (waiter.attacher != 0) {
                expect(waiter.attacher);
                any = true;
            }
        }
        return any;
    }

    private void expect(short attacher) {
        soleAttacher = attachers == 0 || soleAttacher == attacher ? attacher : 0;
        attachers |= 1L << attacher;
    }

    /** Notes who attached the handlers that are about to be queued, when all earlier ones have returned. */
    void expectOnly(short attacher) {
        if (soleAttacher != attacher) {
            // A thread that no longer finds its mark here takes its handlers for finished, and must see what they did.
            VarHandle.releaseFence();
            soleAttacher = attacher;
            attachers = 1L << attacher;
        }
    }

    /** Whether handlers may be queued that must not wait for an unrelated one, since that could block. */
    boolean hasRoomForHandlers() {
        return refusal != null || (queuedHandlers == 0 && running() == null);
    }

    /** Whether nothing that is queued must run before the next step of a chain. */
    boolean isIdle() {
        return head == null && inbox == null && refusal == null;
    }

    boolean mayHoldHandlersOf(short attacher) {
        short sole = soleAttacher;
        boolean may = sole != 0 ? sole == attacher : (attachers & (1L << attacher)) != 0;
        VarHandle.acquireFence();
        return may;
    }

    boolean isRefused() {
        return refusal != null;
    }

    void enqueue(Reaction reaction, Node<?> source, Object outcome) {
        RejectedOutcome.hold(outcome);
        add(reaction, source);
    }

    /** Takes a handler that the running one has attached to a settled promise. */
    void postpone(StepNode<?> step, Node<?> source, Object outcome) {
        if (postponed == null) {
            postponed = new PostponedHandlers(this);
            dispatcher.handOver.watch(postponed);
        }
        postponed.add(step, source, outcome);
    }

    private void add(Reaction reaction, Node<?> source) {
        queuedHandlers += reaction.attacher == 0 ? 0 : 1;
        if (head == null) {
            head = reaction;
            headSource = source;
        } else {
            rest = rest == null ? new ArrayDeque<>() : rest;
            rest.add(reaction);
            rest.add(source);
        }
    }

    /** Queues a reaction from another thread. Returns false if the turn is over. */
    boolean post(Reaction reaction, Node<?> source, Object outcome) {
        RejectedOutcome.hold(outcome);
        for (Posted earlier = inbox; earlier != CLOSED; earlier = inbox) {
            if (INBOX.compareAndSet(this, earlier, new Posted(reaction, source, earlier))) {
                return true;
            }
        }
        RejectedOutcome.release(outcome);
        return false;
    }

    /** Returns whether there is more to do. If there is not, the turn is over. */
    boolean hasWork() {
        if (attachers == 0) {
            // No promise has pointed to it, so nobody can post to it.
            return head != null || takePostponed();
        }
        do {
            takeInbox();
            if (head != null || takePostponed()) {
                return true;
            }
        } while (!INBOX.compareAndSet(this, null, CLOSED));
        return false;
    }

    private boolean takePostponed() {
        PostponedHandlers handlers = postponed;
        PostponedHandlers.Entry entry = handlers == null ? null : handlers.take();
        if (entry != null) {
            add(entry.step(), entry.source());
        } else if (handlers != null) {
            dispatcher.handOver.unwatch(handlers);
            postponed = null;
        }
        return entry != null;
    }

    /** Moves what other threads have posted to the queue. */
    void takeInbox() {
        if (inbox != null) {
            takeFullInbox();
        }
    }

    private void takeFullInbox() {
        ArrayDeque<Posted> inOrder = new ArrayDeque<>();
        for (Posted posted = (Posted) INBOX.getAndSet(this, null); posted != null; posted = posted.earlier) {
            inOrder.push(posted);
        }
        for (Posted posted : inOrder) {
            Reaction reaction = Objects.requireNonNull(posted.reaction);
            Node<?> source = Objects.requireNonNull(posted.source);
            if (reaction instanceof SerialQueues.LateStart late && !late.waitsFor(this)) {
                Object outcome = Objects.requireNonNull(source.outcome());
                late.react(outcome, this, 0);
                RejectedOutcome.release(outcome);
            } else {
                add(reaction, source);
            }
        }
    }

    /**
     * Keeps an interrupt, which a handler may have set to restore the flag, from failing the handlers after it. On {@code
     * direct} the thread and its flag are the caller's, as with {@code thenApply}.
     */
    void putOffInterrupt(ThreadState threadState) {
        if (!dispatcher.isDirect && Thread.interrupted()) {
            threadState.interruptPutOff = true;
        }
    }

    @Override
    public void run() {
        if (head instanceof StepNode<?> first && first.attacher != 0) {
            first.fetchChain(StepNode.STRIDE);
        }
        drain(ThreadState.get());
    }

    void refuse(Throwable reason) {
        refusal = reason;
        run();
    }

    void drain(ThreadState threadState) {
        Turn outer = threadState.turn;
        boolean outerInterrupt = threadState.interruptPutOff;
        threadState.turn = this;
        threadState.interruptPutOff = false;
        putOffInterrupt(threadState);
        if (postponed != null) {
            postponed.moved();
        }
        try {
            int steps = 0;
            for (Turn turn = this; turn.hasWork(); turn = threadState.requireTurn()) {
                if (++steps % QUANTUM == 0 && turn.refusal == null && dispatcher.tryYield(turn)) {
                    return;
                }
                turn.runNext(threadState);
            }
        } finally {
            threadState.turn = outer;
            if (threadState.interruptPutOff) {
                // It may have been meant for the thread, as when an executor shuts down.
                Thread.currentThread().interrupt();
            }
            threadState.interruptPutOff = outerInterrupt;
        }
    }

    /**
     * Runs a step here and now, outside of any other turn, and then whatever that has queued.
     *
     * @param shared false if its maker has not handed it out yet
     */
    static void runAtOnce(
            StepNode<?> step, boolean shared, Object input, Dispatcher dispatcher, ThreadState threadState) {
        Turn turn = threadState.spareTurn;
        if (turn == null || turn.dispatcher != dispatcher) {
            turn = new Turn(dispatcher);
        }
        threadState.spareTurn = null;
        threadState.turn = turn;
        Turn current;
        try {
            RejectedOutcome.hold(input);
            if (shared) {
                step.run(input, null, turn, threadState);
            } else {
                step.runUnshared(input, turn, threadState);
            }
            current = threadState.requireTurn();
        } finally {
            threadState.turn = null;
        }
        if (current.head == null && current.attachers == 0) {
            threadState.spareTurn = current;
        } else {
            current.drain(threadState);
        }
    }

    private void runNext(ThreadState threadState) {
        Reaction reaction = Objects.requireNonNull(head);
        Node<?> source = Objects.requireNonNull(headSource);
        head = rest == null ? null : rest.poll();
        headSource = rest == null ? null : (Node<?>) rest.poll();
        Object input = Objects.requireNonNull(source.outcome());
        short attacher = reaction.attacher;
        if (attacher == 0) {
            reaction.react(input, this, 0);
            RejectedOutcome.release(input);
            return;
        }
        queuedHandlers--;
        StepNode<?> step = (StepNode<?>) reaction;
        boolean lastOfSource = headSource != source || Objects.requireNonNull(head).attacher == 0;
        if (refusal == null || !step.refuse(refusal, input, this)) {
            step.run(input, lastOfSource ? source : null, this, threadState);
            return;
        }
        if (lastOfSource) {
            source.waitersDone(this, attacher);
        }
        RejectedOutcome.release(input);
    }

    /** Hands the queue to another thread, because the running handler is about to wait, perhaps for something in it. */
    void stepAside(ThreadState threadState) {
        Turn successor = new Turn(dispatcher);
        successor.running(running());
        running(null);
        threadState.turn = successor;
        // Left in this turn, they could be overtaken by what the handler attaches after its wait.
        List<Turn> attached = postponed == null ? List.of() : postponed.moveToSerialQueues(null);
        if (hasWork()) {
            dispatcher.resume(this);
        }
        attached.forEach(dispatcher::resume);
    }
}
