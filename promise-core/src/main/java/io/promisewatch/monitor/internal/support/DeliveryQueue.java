package io.promisewatch.monitor.internal.support;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs code that may throw or hang, in order, on a thread that exists only while there is some. */
public final class DeliveryQueue {
    private static final int CAPACITY = 16_384;
    private static final long LINGER_MILLIS = 500;

    private final String name;
    private final Consumer<Throwable> onFailure;
    private final Queue<Runnable> queue = new ArrayDeque<>();
    private @Nullable Thread thread;
    private long accepted;
    private long finished;
    private boolean closed;

    public DeliveryQueue(String name, Consumer<Throwable> onFailure) {
        this.name = name;
        this.onFailure = onFailure;
    }

    public synchronized int backlog() {
        return queue.size();
    }

    /** Returns false if the queue is full. */
    public synchronized boolean offer(Runnable task) {
        if (queue.size() >= CAPACITY) {
            return false;
        }
        queue.add(task);
        accepted++;
        if (thread == null) {
            thread = Threads.tryStart(name, this::deliver);
        }
        notifyAll();
        return true;
    }

    /** Waits until what was offered so far has run, or {@code System.nanoTime()} reaches the deadline. */
    public synchronized void await(long deadline) {
        long target = accepted;
        try {
            while (finished < target
                    && deadline - System.nanoTime() > 0
                    && !Thread.currentThread().equals(thread)) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets the thread end as soon as the queue is empty. */
    public synchronized void close() {
        closed = true;
        notifyAll();
    }

    /** Closes it, gives up on what is still queued, and interrupts a task that hangs. Returns how many it gave up. */
    public synchronized int abandon() {
        close();
        int abandoned = queue.size();
        if (thread != null && finished < accepted && !Thread.currentThread().equals(thread)) {
            thread.interrupt();
        }
        queue.clear();
        accepted -= abandoned;
        return abandoned;
    }

    private void deliver() {
        for (Runnable task = take(); task != null; task = take()) {
            try {
                task.run();
            } catch (Throwable failure) {
                onFailure.accept(failure);
            }
            synchronized (this) {
                finished++;
                notifyAll();
            }
        }
    }

    private synchronized @Nullable Runnable take() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(LINGER_MILLIS);
        try {
            while (queue.isEmpty() && !closed && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            // Only ends the lingering: the thread goes on if there is work.
        }
        if (queue.isEmpty()) {
            thread = null;
        }
        return queue.poll();
    }
}
