package shop.retention;

import static java.util.concurrent.TimeUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import shop.retention.Order.Payload;

/** The tasks of the JDK's executors, which take no handler. */
final class TaskKinds {
    private TaskKinds() {}

    static Callable<Payload> task(Order order) {
        return order.<Callable<Payload>>track("task", order::work);
    }

    static final class Submitted extends Kind<Future<Payload>> {
        @Override
        Future<Payload> start(Order order, boolean withHandler) {
            return pool.submit(task(order));
        }
    }

    /** It has a real thread, which lives on with whatever the agent has noted on it. */
    static final class OnAWorker extends Kind<Future<Payload>> {
        OnAWorker() {
            super(new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>()));
        }

        @Override
        Future<Payload> start(Order order, boolean withHandler) {
            return pool.submit(task(order));
        }

        @Override
        Object executor() {
            return null; // its thread keeps it
        }

        @Override
        @SuppressWarnings("ThreadPriorityCheck") // to wait with get would be to read the failure
        void finish(Future<Payload> future, Order order) {
            while (!future.isDone()) {
                Thread.yield();
            }
        }
    }

    static class Scheduled extends Kind<Future<?>> {
        Scheduled() {
            super(new ScheduledThreadPoolExecutor(1, work -> null));
            scheduler().setRemoveOnCancelPolicy(true);
        }

        final ScheduledThreadPoolExecutor scheduler() {
            return (ScheduledThreadPoolExecutor) pool;
        }

        @Override
        Future<?> start(Order order, boolean withHandler) {
            return scheduler().schedule(task(order), 0, SECONDS);
        }

        /** Its queue has no bound, so it rejects only after a shutdown. */
        @Override
        void fill() {
            pool.shutdown();
        }
    }

    static final class Periodic extends Scheduled {
        @Override
        Future<?> start(Order order, boolean withHandler) {
            return scheduler().scheduleAtFixedRate(order.<Runnable>track("task", order::work), 0, 1, HOURS);
        }
    }

    static final class ForkJoin extends Kind<ForkJoinTask<Payload>> {
        private final Threadless forkJoin = new Threadless();

        private static final class Threadless extends ForkJoinPool {
            Threadless() {
                super(1, pool -> null, null, false);
            }

            ForkJoinTask<?> next() {
                return pollSubmission();
            }
        }

        @Override
        ForkJoinTask<Payload> start(Order order, boolean withHandler) {
            return forkJoin.submit(task(order));
        }

        @Override
        Object executor() {
            return forkJoin;
        }

        @Override
        void finish(ForkJoinTask<Payload> future, Order order) {
            forkJoin.next().quietlyInvoke();
        }

        /** Its queue takes millions, so it rejects only after a shutdown. */
        @Override
        void fill() {
            forkJoin.shutdown();
        }

        @Override
        void forget() {
            forkJoin.next();
        }
    }
}
