package io.promisewatch.internal.schedule;

import io.promisewatch.internal.VarHandles;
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
public final class Turn implements Runnable {
    private static final VarHandle INBOX = VarHandles.field(MethodHandles.lookup(), "inbox", Posted.class);
    private static final VarHandle RUNNING = VarHandles.field(MethodHandles.lookup(), "running", Step.class);

    /** After so many entries a turn goes to the back of the scheduler's queue, so that a loop starves nobody. */
    private static final int QUANTUM = 128;

    private static final class Posted {
        final @Nullable Task task;
        final @Nullable Source source;
        final @Nullable Posted earlier;

        Posted(@Nullable Task task, @Nullable Source source, @Nullable Posted earlier) {
            this.task = task;
            this.source = source;
            this.earlier = earlier;
        }
    }

    private static final Posted CLOSED = new Posted(null, null, null);

    final Dispatcher dispatcher;

    /** Whether its scheduler has several threads. {@link SerialQueues} says what the queue may hold then. */
    public final boolean isParallel;

    // The queue, of tasks and the settled promises that they waited for. A plain chain needs only its head. That has a
    // field for each kind of task, since before JDK 23 threads that cast to interfaces contend for a cache in the
    // class.
    private @Nullable Step headStep;
    private Task.@Nullable Action headAction;
    private @Nullable Source headSource;
    private @Nullable ArrayDeque<Object> rest;
    private int queuedHandlers;

    /** They run when the queue is empty. */
    private @Nullable PostponedHandlers postponed;

    /** The threads whose handlers have been queued here, as one bit each. Marks that are 64 apart share a bit. */
    private long attachers;

    /** The mark of that thread while there is only one, and otherwise zero. Unlike the bits, it is exact. */
    private short soleAttacher;

    private volatile @Nullable Posted inbox;

    /** Only the turn's own thread may read this directly. Others call {@link #running()}. */
    @Nullable
    Step running;

    /** What the executor threw in place of taking it. Its promises are then rejected, and their handlers left out. */
    private @Nullable Throwable refusal;

    public Turn(Dispatcher dispatcher) {
        this.dispatcher = dispatcher;
        this.isParallel = dispatcher.isParallel();
    }

    @Nullable
    Step running() {
        return (Step) RUNNING.getOpaque(this);
    }

    public void running(@Nullable Step step) {
        RUNNING.setOpaque(this, step);
    }

    /** Notes who attached a handler that is about to be queued. */
    public void expect(short attacher) {
        soleAttacher = attachers == 0 || soleAttacher == attacher ? attacher : 0;
        attachers |= 1L << attacher;
    }

    /** Notes who attached the handlers that are about to be queued, when all earlier ones have returned. */
    public void expectOnly(short attacher) {
        if (soleAttacher != attacher) {
            // A thread that no longer finds its mark here takes its handlers for finished, and must see what they did.
            VarHandle.releaseFence();
            soleAttacher = attacher;
            attachers = 1L << attacher;
        }
    }

    /** Whether handlers may be queued that must not wait for an unrelated one, since that could block. */
    boolean hasRoomForHandlers() {
        return refusal != null || (queuedHandlers == 0 && running == null);
    }

    /** Whether nothing that is queued must run before the next step of a chain. */
    public boolean isIdle() {
        return headSource == null && inbox == null && refusal == null;
    }

    boolean mayHoldHandlersOf(short attacher) {
        short sole = soleAttacher;
        boolean may = sole != 0 ? sole == attacher : (attachers & (1L << attacher)) != 0;
        VarHandle.acquireFence();
        return may;
    }

    public boolean isRefused() {
        return refusal != null;
    }

    public void enqueue(Step step, Source source) {
        source.hold();
        add(step, source);
    }

    public void enqueue(Task task, Source source) {
        source.hold();
        add(task, source);
    }

    /** Takes a handler that the running one has attached to a settled promise. */
    void postpone(Step step, Source source) {
        if (postponed == null) {
            postponed = new PostponedHandlers(this);
            dispatcher.handOver.watch(postponed);
        }
        postponed.add(step, source);
    }

    private void add(Step step, Source source) {
        queuedHandlers++;
        if (headSource == null) {
            headStep = step;
            headSource = source;
        } else {
            addToRest(step, source);
        }
    }

    private void add(Task task, Source source) {
        if (task instanceof Step step) {
            add(step, source);
        } else if (headSource == null) {
            headAction = (Task.Action) task;
            headSource = source;
        } else {
            addToRest(task, source);
        }
    }

    private void addToRest(Task task, Source source) {
        rest = rest == null ? new ArrayDeque<>() : rest;
        rest.add(task);
        rest.add(source);
    }

    /** Queues a task from another thread. Returns false if the turn is over. */
    boolean post(Task task, Source source) {
        source.hold();
        for (Posted earlier = inbox; earlier != CLOSED; earlier = inbox) {
            if (INBOX.compareAndSet(this, earlier, new Posted(task, source, earlier))) {
                return true;
            }
        }
        source.release();
        return false;
    }

    /** Returns whether there is more to do. If there is not, the turn is over. */
    boolean hasWork() {
        if (attachers == 0) {
            // No promise has pointed to it, so nobody can post to it.
            return headSource != null || takePostponed();
        }
        do {
            takeInbox();
            if (headSource != null || takePostponed()) {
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
    public void takeInbox() {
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
            Task task = Objects.requireNonNull(posted.task);
            Source source = Objects.requireNonNull(posted.source);
            if (task instanceof SerialQueues.LateStart late && !late.waitsFor(this)) {
                late.start(this);
                source.release();
            } else {
                add(task, source);
            }
        }
    }

    /**
     * Keeps an interrupt, which a handler may have set to restore the flag, from failing the handlers after it. On {@code
     * direct} the thread and its flag are the caller's, as with {@code thenApply}.
     */
    public void putOffInterrupt(ThreadState threadState) {
        if (!dispatcher.isDirect && Thread.interrupted()) {
            threadState.interruptPutOff = true;
        }
    }

    @Override
    public void run() {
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
     * @param shared false if its maker has not handed it out yet. If true, the caller must have held a failure
     */
    public static void runAtOnce(
            Step step, boolean shared, Object input, Dispatcher dispatcher, ThreadState threadState) {
        Turn turn = threadState.spareTurn;
        if (turn == null || turn.dispatcher != dispatcher) {
            turn = new Turn(dispatcher);
        }
        threadState.spareTurn = null;
        threadState.turn = turn;
        Turn current;
        try {
            if (shared) {
                step.run(input, null, turn, threadState);
            } else {
                step.runUnshared(input, turn, threadState);
            }
            current = threadState.requireTurn();
        } finally {
            threadState.turn = null;
        }
        if (current.headSource == null && current.attachers == 0) {
            threadState.spareTurn = current;
        } else {
            current.drain(threadState);
        }
    }

    private void runNext(ThreadState threadState) {
        Step step = headStep;
        Task.Action action = headAction;
        Source source = Objects.requireNonNull(headSource);
        Object next = rest == null ? null : rest.poll();
        headStep = next instanceof Step nextStep ? nextStep : null;
        headAction = headStep == null ? (Task.Action) next : null;
        headSource = rest == null ? null : (Source) rest.poll();
        Object input = Objects.requireNonNull(source.outcome());
        if (step == null) {
            Objects.requireNonNull(action).run(input, this);
            source.release();
            return;
        }
        queuedHandlers--;
        short attacher = step.attacher();
        boolean lastOfSource = headSource != source || headStep == null;
        if (refusal == null || !step.refuse(refusal, input, this)) {
            step.run(input, lastOfSource ? source : null, this, threadState);
            return;
        }
        if (lastOfSource) {
            source.waitersDone(this, attacher);
        }
        source.release();
    }

    /** Hands the queue to another thread, because the running handler is about to wait, perhaps for something in it. */
    void stepAside(ThreadState threadState) {
        Turn successor = new Turn(dispatcher);
        successor.running(running);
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
