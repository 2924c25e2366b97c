package shop;

import static java.util.concurrent.TimeUnit.SECONDS;

import jakarta.annotation.PreDestroy;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

/** Work on the JDK's executors, whose failures nothing else logs. */
@Service
@SuppressWarnings({"FutureReturnValueIgnored", "DoNotCallSuggester"})
class BackOffice {
    private static final Logger log = LoggerFactory.getLogger(BackOffice.class);

    private final ExecutorService clerks = Executors.newSingleThreadExecutor();
    private final ScheduledExecutorService jobs = Executors.newSingleThreadScheduledExecutor();

    private @Nullable Future<?> priceRefresh;
    private @Nullable ExecutorService reporters;

    void archive(Order order) {
        // Bug: submit keeps the exception in its future, and nobody looks. Use execute, or read the future.
        clerks.submit(() -> writeToArchive(order));
    }

    synchronized void keepPricesFresh() {
        if (priceRefresh != null) {
            priceRefresh.cancel(false);
        }
        // Bug: after its first exception the job never runs again. Catch it inside the job.
        priceRefresh = jobs.scheduleAtFixedRate(this::refreshPrices, 0, 1, SECONDS);
    }

    synchronized void writeSalesReport() {
        // A starved pool stays so. The next press ends it, so that the demo does not pile up threads.
        stopReporters();
        ExecutorService pool = Executors.newFixedThreadPool(1);
        reporters = pool;
        // Bug: the pool's only thread waits for a task that is queued behind it. Give the parts another pool.
        pool.execute(() -> sumUp(pool));
    }

    private static void sumUp(ExecutorService pool) {
        try {
            pool.submit(() -> "sales of today").get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    private void writeToArchive(Order order) {
        throw new IllegalStateException("the archive is read-only, so order " + order.id() + " is not in it");
    }

    private void refreshPrices() {
        log.info("A teapot costs {} cents", Integer.parseInt("24.90"));
    }

    private synchronized void stopReporters() {
        if (reporters != null) {
            reporters.shutdownNow().forEach(queued -> ((Future<?>) queued).cancel(false));
        }
    }

    @PreDestroy
    void close() {
        clerks.shutdownNow();
        jobs.shutdownNow();
        stopReporters();
    }
}
