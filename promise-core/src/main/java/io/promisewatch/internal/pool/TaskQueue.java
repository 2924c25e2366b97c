package io.promisewatch.internal.pool;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pool's tasks, roughly first in, first out. It is split into shards, and each writer and reader moves on to the next
 * shard after a run of 64 tasks. So threads seldom contend for one shard, and tasks that were made one after the other,
 * which lie side by side in memory, go to the same core.
 */
final class TaskQueue {
    private static final int RUN = 64;
    private static final int SHARDS_PER_READER = 4;
    private static final int MAX_SHARDS = 16;

    /** Padded, to keep the next shard's ends off its cache line. */
    @SuppressWarnings({"UnusedVariable", "serial"})
    private static final class Shard extends ConcurrentLinkedQueue<Runnable> {
        private long p0, p1, p2, p3, p4, p5, p6, p7;
    }

    private final List<Queue<Runnable>> shards;

    /** With one reader there is one shard, and the order is exact. */
    TaskQueue(int readers) {
        shards = Stream.<Queue<Runnable>>generate(Shard::new)
                .limit(Integer.highestOneBit(readers == 1 ? 1 : Math.min(SHARDS_PER_READER * readers, MAX_SHARDS)))
                .toList();
    }

    private Queue<Runnable> shard(int position) {
        return shards.get((position / RUN) & (shards.size() - 1));
    }

    /** {@code written} counts the tasks that this writer has added. */
    void add(Runnable task, int written) {
        shard(written).add(task);
    }

    boolean isEmpty() {
        return peek() == null;
    }

    @Nullable
    Runnable peek() {
        for (Queue<Runnable> shard : shards) {
            Runnable task = shard.peek();
            if (task != null) {
                return task;
            }
        }
        return null;
    }

    boolean remove(Runnable task) {
        return shards.stream().anyMatch(shard -> shard.remove(task));
    }

    int size() {
        return shards.stream().mapToInt(Queue::size).sum();
    }

    /** One thread's way through the shards. */
    final class Reader {
        private int position;

        Reader(int number) {
            position = number * RUN;
        }

        @Nullable
        Runnable poll() {
            for (int i = 0; i < shards.size(); i++) {
                Runnable task = shard(position).poll();
                position += task != null ? 1 : RUN;
                if (task != null) {
                    return task;
                }
            }
            return null;
        }
    }
}
