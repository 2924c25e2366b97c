package io.promisewatch.internal.schedule;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Runs tasks one after the other, although they arrive at different times. A queue exists only while it has work. */
public final class SerialQueues {
    /*
     * The order of handlers. The handlers that one thread attaches to one promise run in that order and never overlap.
     * Handlers of different threads are not ordered, so a promise that all requests share does not serialise them. Three
     * things bring that about.
     *
     * Step.attacher. A step notes which thread attached it.
     *
     * Source.turnAheadOf. The handlers that are waiting when a promise settles go into a Turn, in order. Until the last
     * has returned, the promise keeps a link to that turn. A late handler, one that is attached to the settled promise,
     * follows the link. If the turn holds handlers of the same attacher, the late one waits for them through a post.
     *
     * This class. A thread's late handlers on one promise share a queue here, which releases the next when the one
     * before has returned. A thread that is running a turn needs no queue: what it attaches joins its own turn.
     *
     * The one exception is a handler that awaits. It gives its turn to another thread, since it may be waiting for a
     * handler behind it.
     *
     * On a pool or an executor, a second rule keeps a handler that blocks from holding up anything else: the only
     * handlers in a turn's queue are those that must follow the running one.
     *
     *   - A promise's handlers join the running turn only if that has no others. Otherwise they get a new turn.
     *   - If several threads attached them, each thread's handlers get a turn, and the link is the HandlerGroups.
     *   - A late handler is not posted itself. A LateStart is, which gives it a new turn when the earlier ones are done.
     *   - What a handler attaches to settled promises goes into the turn's PostponedHandlers. If the handler blocks,
     *     HandOver moves those into this class's queues, each of which starts a turn. An await does the same, so that
     *     what the handler attaches after its wait stays behind what it attached before.
     */

    private static final ConcurrentHashMap<Key, SerialQueue> OPEN = new ConcurrentHashMap<>();

    /** Its methods are written out, since on JDK 17 the generated ones leave this class loader in a JDK cache. */
    private record Key(Source promise, long owner) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && key.promise == promise && key.owner == owner;
        }

        @Override
        public int hashCode() {
            return promise.hashCode() + Long.hashCode(owner);
        }
    }

    private record Entry(Task task, Source source) {}

    private SerialQueues() {}

    /**
     * Adds a task that takes the outcome of {@code source}.
     *
     * @param ahead a turn that holds handlers which must run first
     */
    public static void add(
            Source promise, long owner, Dispatcher dispatcher, @Nullable Turn ahead, Task task, Source source) {
        Entry entry = new Entry(task, source);
        SerialQueue fresh = appendOrOpen(new Key(promise, owner), dispatcher, entry);
        if (fresh != null) {
            fresh.dispatch(entry, ahead, dispatcher.turnOn(ThreadState.get()));
        }
    }

    /** Adds a handler. If it is the first in its queue, returns a turn with it, which the caller must start. */
    static @Nullable Turn addUnstarted(Source promise, long owner, Dispatcher dispatcher, Step step) {
        Entry entry = new Entry(step, promise);
        SerialQueue fresh = appendOrOpen(new Key(promise, owner), dispatcher, entry);
        if (fresh == null) {
            return null;
        }
        Turn turn = new Turn(dispatcher);
        fresh.enqueue(entry, turn);
        promise.release();
        return turn;
    }

    /** Holds the entry's failure. Returns null if it has joined an open queue, and otherwise the new one that must run it. */
    private static @Nullable SerialQueue appendOrOpen(Key key, Dispatcher dispatcher, Entry entry) {
        SerialQueue fresh = new SerialQueue(key, dispatcher);
        entry.source.hold();
        return OPEN.merge(key, fresh, (open, unused) -> open.append(entry)) == fresh ? fresh : null;
    }

    /** Adds a handler behind the owner's earlier ones on this promise. Returns false if none of them is here. */
    static boolean addIfOpen(Source promise, long owner, Step step) {
        Entry entry = new Entry(step, promise);
        entry.source.hold();
        boolean added = OPEN.computeIfPresent(new Key(promise, owner), (unused, open) -> open.append(entry)) != null;
        if (!added) {
            promise.release();
        }
        return added;
    }

    /**
     * Starts a late handler once the turn that it is posted to has finished the same thread's earlier ones.
     *
     * <p>The turn may finish those, and begin an unrelated handler that blocks, just before the post. So the turn clears
     * the link and then looks at its inbox, while the poster posts and then looks at the link. At least one of them sees
     * the other, and the first to do so starts the handler.
     */
    static final class LateStart implements Task.Action {
        private final AtomicBoolean started = new AtomicBoolean();
        private final SerialQueue queue;
        private final Entry entry;
        private final short handlersAttacher;

        private LateStart(SerialQueue queue, Entry entry) {
            this.queue = queue;
            this.entry = entry;
            this.handlersAttacher = entry.task instanceof Step step ? step.attacher() : 0;
        }

        boolean waitsFor(Turn turn) {
            return entry.source.turnAheadOf(handlersAttacher) == turn;
        }

        @Override
        public void run(Object outcome, @Nullable Turn turn) {
            start(turn);
        }

        void start(@Nullable Turn turn) {
            if (!started.getAndSet(true)) {
                queue.dispatch(entry, null, turn);
            }
        }
    }

    /**
     * The queue is itself a task, which releases the next entry. It goes into the turn right behind each entry, so it
     * runs when that entry's handler has returned or has begun to await.
     */
    private static final class SerialQueue implements Task.Action {
        final Key key;
        private final Dispatcher dispatcher;

        // Changed only inside OPEN's merge and compute, which lock the key.
        private @Nullable Queue<Entry> waiting;
        private @Nullable Entry taken;

        SerialQueue(Key key, Dispatcher dispatcher) {
            this.key = key;
            this.dispatcher = dispatcher;
        }

        SerialQueue append(Entry entry) {
            waiting = waiting == null ? new ArrayDeque<>() : waiting;
            waiting.add(entry);
            return this;
        }

        void enqueue(Entry entry, Turn turn) {
            turn.enqueue(entry.task, entry.source);
            turn.enqueue(this, entry.source);
        }

        /** Schedules the entry, whose failure {@link #add} has held. */
        void dispatch(Entry entry, @Nullable Turn ahead, @Nullable Turn running) {
            if (ahead != null && dispatcher.isParallel()) {
                LateStart late = new LateStart(this, entry);
                if (!ahead.post(late, entry.source) || !late.waitsFor(ahead)) {
                    late.start(running);
                }
                return;
            }
            // A turn of its own lets the chains behind the handlers run side by side.
            Turn local = running != null && (!dispatcher.isParallel() || running.isRefused()) ? running : null;
            if (ahead != null && ahead.post(entry.task, entry.source)) {
                if (!ahead.post(this, entry.source)) {
                    dispatchNext(local);
                }
            } else {
                Turn turn = local != null ? local : new Turn(dispatcher);
                enqueue(entry, turn);
                if (local == null) {
                    dispatcher.start(turn);
                }
            }
            entry.source.release();
        }

        @Override
        public void run(Object outcome, @Nullable Turn turn) {
            dispatchNext(turn);
        }

        private void dispatchNext(@Nullable Turn turn) {
            OPEN.compute(key, (unused, self) -> {
                taken = waiting == null ? null : waiting.poll();
                return taken == null ? null : self;
            });
            Entry entry = taken;
            if (entry != null) {
                dispatch(entry, null, turn);
            }
        }
    }
}
