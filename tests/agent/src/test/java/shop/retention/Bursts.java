package shop.retention;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.runAsync;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import shop.program.LateAttach;

/** Runs the named bursts. Each makes garbage of several times the heap, in less time than a grace period. */
public final class Bursts {
    private static final int OPERATIONS = 1_500;
    private static final int SIZE = 256_000;

    public enum Burst {
        LARGE_EXCEPTIONS_THAT_ARE_LOGGED,
        LARGE_EXCEPTIONS_THAT_ARE_HANDLED,
        LARGE_EXCEPTIONS_THAT_ARE_DROPPED,
        LARGE_EXCEPTIONS_OF_DROPPED_TASKS,
        REJECTED_TASKS,
        REJECTED_SUPPLIERS,
        DISCARDED_TASKS,
        DISCARDED_SUPPLIERS,
        ABANDONED_FUTURES_WITH_LARGE_HANDLERS
    }

    @SuppressWarnings({"serial", "UnusedVariable"}) // the body is there for its size
    private static final class BadResponse extends RuntimeException {
        final byte[] body;

        BadResponse(byte[] body) {
            this.body = body;
        }
    }

    private final ExecutorService rejecting = full(new ThreadPoolExecutor.AbortPolicy());
    private final ExecutorService discarding = full(new ThreadPoolExecutor.DiscardPolicy());
    private final ExecutorService callerRuns = full(new ThreadPoolExecutor.CallerRunsPolicy());
    private final AtomicInteger logged = new AtomicInteger();

    private Bursts() {}

    public static void main(String[] names) throws Exception {
        LateAttach.ifWanted(Bursts.class);
        new Bursts().run(names);
        System.exit(0);
    }

    private void run(String[] names) {
        failedFuture(new IllegalStateException("watched")); // planted
        for (String name : names) {
            for (int i = 0; i < OPERATIONS; i++) {
                try {
                    once(Burst.valueOf(name), new byte[SIZE]);
                } catch (RejectedExecutionException busy) {
                    logged.incrementAndGet();
                }
            }
            Results.print(name, true, "");
        }
    }

    private void once(Burst burst, byte[] data) {
        Runnable failing = () -> {
            throw new BadResponse(data);
        };
        switch (burst) {
            case LARGE_EXCEPTIONS_THAT_ARE_LOGGED ->
                runAsync(failing, Runnable::run).whenComplete((value, thrown) -> log(thrown));
            case LARGE_EXCEPTIONS_THAT_ARE_HANDLED ->
                runAsync(failing, Runnable::run).handle((value, thrown) -> log(thrown));
            case LARGE_EXCEPTIONS_THAT_ARE_DROPPED ->
                runAsync(failing, Runnable::run).thenRun(() -> {});
            case LARGE_EXCEPTIONS_OF_DROPPED_TASKS -> callerRuns.submit(failing);
            case REJECTED_TASKS -> rejecting.submit(() -> data.length);
            case REJECTED_SUPPLIERS -> supplyAsync(() -> data.length, rejecting);
            case DISCARDED_TASKS -> discarding.submit(() -> data.length);
            case DISCARDED_SUPPLIERS ->
                supplyAsync(() -> data.length, discarding).thenAccept(length -> log(data));
            case ABANDONED_FUTURES_WITH_LARGE_HANDLERS -> new CompletableFuture<>().thenAccept(value -> log(data));
        }
    }

    private int log(Object what) {
        return what == null ? 0 : logged.incrementAndGet();
    }

    /** It has neither a thread nor room in its queue. */
    private static ExecutorService full(RejectedExecutionHandler policy) {
        return new ThreadPoolExecutor(1, 1, 0, SECONDS, new SynchronousQueue<>(), work -> null, policy);
    }
}
