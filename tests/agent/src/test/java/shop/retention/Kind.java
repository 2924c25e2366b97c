package shop.retention;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * How to drive one kind of future. An instance stands for its executor, which is the JDK's own but gets no thread: the
 * caller runs the queue, so that each step is certain and fast.
 */
abstract class Kind<F> {
    final ThreadPoolExecutor pool;

    Kind() {
        this(new ThreadPoolExecutor(1, 1, 0, SECONDS, new ArrayBlockingQueue<>(1), work -> null));
    }

    Kind(ThreadPoolExecutor pool) {
        this.pool = pool;
    }

    /** Returns a pending future, with a handler if that is wanted and the kind has any. */
    abstract F start(Order order, boolean withHandler);

    Object executor() {
        return pool;
    }

    void finish(F future, Order order) {
        for (Runnable next = pool.getQueue().poll();
                next != null;
                next = pool.getQueue().poll()) {
            next.run();
        }
    }

    void read(F future) throws ExecutionException, InterruptedException, TimeoutException {
        ((Future<?>) future).get(1, TimeUnit.MINUTES);
    }

    void cancel(F future) {
        ((Future<?>) future).cancel(true);
    }

    /** Makes the executor reject all further tasks. */
    void fill() {
        pool.getQueue().offer(() -> {});
    }

    void forget() {
        pool.getQueue().clear();
    }
}
