package io.promisewatch.internal.schedule;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.internal.pool.BlockDetector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * What a turn's handlers have attached to settled promises, on a scheduler with several threads. The turn runs these when
 * it has nothing else to do, which saves a hand-off. But the running handler may be waiting for one of them, through a
 * latch or another library, so {@link HandOver} gives them to other threads if that handler blocks.
 */
final class PostponedHandlers {
    /** A handler that spins looks like one that computes. After so many looks, about 200 ms, both count as blocked. */
    private static final int LOOKS_AT_A_BUSY_HANDLER = 40;

    /** {@code threadId} is that of the thread which attached the step. */
    record Entry(Step step, Source source, long threadId) {
        boolean follows(Entry other) {
            return source == other.source && threadId == other.threadId;
        }
    }

    private final Turn turn;

    /** Each holds its failure, if it has one. */
    @GuardedBy("this")
    private final Queue<Entry> entries = new ArrayDeque<>(2);

    @GuardedBy("this")
    private @Nullable Entry taken;

    private volatile Thread thread = Thread.currentThread();
    private @Nullable BlockDetector detector;

    PostponedHandlers(Turn turn) {
        this.turn = turn;
    }

    /** The turn goes on on the current thread. */
    void moved() {
        thread = Thread.currentThread();
    }

    synchronized void add(Step step, Source source) {
        long threadId = Thread.currentThread().getId();
        // An earlier handler of this thread may have been handed over, and this one must stay behind it.
        if (!source.hasSerialQueue() || !SerialQueues.addIfOpen(source, threadId, step)) {
            source.hold();
            entries.add(new Entry(step, source, threadId));
        }
    }

    /** Returns the next for the turn to run. */
    synchronized @Nullable Entry take() {
        taken = entries.poll();
        return taken;
    }

    /** Called on the timer thread, every few milliseconds. */
    void handOverIfBlocked() {
        Step running = turn.running();
        if (running == null || isEmpty()) {
            return;
        }
        detector = detector == null ? new BlockDetector(1) : detector;
        boolean blocked = detector.isBlocked(thread, running);
        if (detector.sightings() >= (blocked ? 2 : LOOKS_AT_A_BUSY_HANDLER)) {
            handOver(running);
        }
    }

    /** Gives away all but those that the same thread attached to the same promise as the running handler. */
    void handOver(Step running) {
        List<Turn> turns;
        synchronized (this) {
            if (turn.running() != running) {
                return;
            }
            turns = moveToSerialQueues(taken != null && taken.step == running ? taken : null);
        }
        turns.forEach(turn.dispatcher::start);
    }

    /**
     * Moves the entries to {@link SerialQueues}, where what their threads attach later finds them and queues behind.
     *
     * @param ahead an entry whose handler is running. Those that must follow it stay here
     * @return turns for the caller to start. That may call an executor, so it must not hold this lock then
     */
    synchronized List<Turn> moveToSerialQueues(@Nullable Entry ahead) {
        List<Turn> turns = new ArrayList<>();
        for (int left = entries.size(); left > 0; left--) {
            Entry entry = entries.remove();
            if (ahead != null && entry.follows(ahead)) {
                entries.add(entry);
                continue;
            }
            entry.source.markSerialQueue();
            Turn first = SerialQueues.addUnstarted(entry.source, entry.threadId, turn.dispatcher, entry.step);
            if (first != null) {
                turns.add(first);
            }
            entry.source.release();
        }
        return turns;
    }

    private synchronized boolean isEmpty() {
        return entries.isEmpty();
    }
}
