package io.promisewatch;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Runs reactions one after the other although each comes as an event of its own. The handlers that one thread attaches
 * to one settled promise share a serial queue; those of other threads have other serial queues, so a promise that all requests share
 * does not serialise them. A serial queue exists only while it has work.
 */
final class SerialQueues {
    private static final ConcurrentHashMap<Key, SerialQueue> OPEN = new ConcurrentHashMap<>();

    /** Its methods are written out, since on JDK 17 the generated ones leave this class loader in a JDK cache. */
    private record Key(Node<?> promise, long owner) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key && key.promise == promise && key.owner == owner;
        }

        @Override
        public int hashCode() {
            return promise.hashCode() + Long.hashCode(owner);
        }
    }

    private record Entry(Reaction reaction, Node<?> source) {
        Object outcome() {
            return Objects.requireNonNull(source.outcome());
        }
    }

    private SerialQueues() {}

    /**
     * Adds a reaction to the outcome of {@code source}.
     *
     * @param ahead a turn that holds handlers which must run first
     */
    static void add(
            Node<?> promise,
            long owner,
            Dispatcher dispatcher,
            @Nullable Turn ahead,
            Reaction reaction,
            Node<?> source) {
        Entry entry = new Entry(reaction, source);
        SerialQueue fresh = new SerialQueue(new Key(promise, owner), dispatcher);
        RejectedOutcome.hold(entry.outcome());
        SerialQueue serialQueue = OPEN.merge(fresh.key, fresh, (open, unused) -> open.append(entry));
        if (serialQueue == fresh) {
            serialQueue.dispatch(entry, ahead, dispatcher.turnOn(ThreadState.get()));
        }
    }

    /**
     * A serial queue is also the reaction that moves it on. That is queued right behind each entry, so it runs when the entry's
     * handler has returned, or has begun to wait and might otherwise wait for the next entry for ever.
     */
    private static final class SerialQueue extends Reaction {
        final Key key;
        private final Dispatcher dispatcher;

        // Guarded by the map's lock on the key.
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

        void dispatch(Entry entry, @Nullable Turn ahead, @Nullable Turn local) {
            Object outcome = entry.outcome();
            if (ahead != null && ahead.post(entry.reaction, entry.source, outcome)) {
                if (!ahead.post(this, entry.source, outcome)) {
                    react(outcome, local, 0);
                }
            } else {
                Turn turn = local != null ? local : new Turn(dispatcher);
                turn.enqueue(entry.reaction, entry.source, outcome);
                turn.enqueue(this, entry.source, outcome);
                if (local == null) {
                    dispatcher.start(turn);
                }
            }
            RejectedOutcome.release(outcome);
        }

        @Override
        void react(Object outcome, @Nullable Turn turn, int depth) {
            OPEN.compute(key, (unused, self) -> {
                taken = waiting == null ? null : waiting.poll();
                return taken == null ? null : self;
            });
            Entry entry = taken;
            if (entry != null) {
                // A turn of its own lets the chains behind the handlers run side by side.
                boolean apart = turn == null || (dispatcher.isParallel() && !turn.isRefused());
                dispatch(entry, null, apart ? null : turn);
            }
        }
    }
}
