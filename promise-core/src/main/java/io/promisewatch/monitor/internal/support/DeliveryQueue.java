package io.promisewatch.monitor.internal.support;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs code that may throw or hang, in order, on a thread that exists only while there is some. */
public final class DeliveryQueue {
    private static final int CAPACITY = 16_384;
    private static final long LINGER_NANOS = 500_000_000;

    private final Consumer<Throwable> onFailure;
    private final Deliverer deliverer;

    @GuardedBy("this")
    private final Queue<Runnable> queue = new ArrayDeque<>();

    @GuardedBy("this")
    private long accepted;

    @GuardedBy("this")
    private long finished;

    private volatile boolean closed;

    public DeliveryQueue(String name, Consumer<Throwable> onFailure) {
        this.onFailure = onFailure;
        this.deliverer = new Deliverer(name);
    }

    public synchronized int backlog() {
        return queue.size();
    }

    /** Whether all that was offered has run. */
    public synchronized boolean isDrained() {
        return finished >= accepted;
    }

    /** Returns false if the queue is full. */
    public boolean offer(Runnable task) {
        synchronized (this) {
            if (queue.size() >= CAPACITY) {
                return false;
            }
            queue.add(task);
            accepted++;
        }
        deliverer.wake();
        return true;
    }

    /** Waits until what was offered so far has run, or {@code System.nanoTime()} reaches the deadline. */
    public synchronized void await(long deadline) {
        long target = accepted;
        try {
            while (finished < target
                    && deadline - System.nanoTime() > 0
                    && !Thread.currentThread().equals(deliverer.thread())) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Lets the thread end as soon as the queue is empty. */
    public void close() {
        closed = true;
        deliverer.hurry();
    }

    /** Closes it, gives up on what is still queued, and interrupts a task that hangs. Returns how many it gave up. */
    public synchronized int abandon() {
        close();
        int abandoned = queue.size();
        Thread thread = deliverer.thread();
        if (thread != null && finished < accepted && !Thread.currentThread().equals(thread)) {
            thread.interrupt();
        }
        queue.clear();
        accepted -= abandoned;
        return abandoned;
    }

    private synchronized @Nullable Runnable take() {
        return queue.poll();
    }

    private synchronized void finishedOne() {
        finished++;
        notifyAll();
    }

    private final class Deliverer extends OnDemandThread {
        Deliverer(String name) {
            super(name);
        }

        @Override
        protected long pauseNanos() {
            return isIdle() ? UNTIL_WOKEN : 0;
        }

        @Override
        protected boolean work() {
            Runnable task = take();
            if (task == null) {
                return false;
            }
            try {
                task.run();
            } catch (Throwable failure) {
                onFailure.accept(failure);
            } finally {
                finishedOne();
            }
            return true;
        }

        @Override
        protected boolean isIdle() {
            return backlog() == 0;
        }

        @Override
        protected long lingerNanos() {
            return closed ? 0 : LINGER_NANOS;
        }
    }
}
