package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.database.DatabaseDownException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.springframework.stereotype.Component;

/**
 * Stores what polls and pushes bring, many to a transaction. Where the database writes applications side by side, each
 * has a queue of its own. The queues are bounded by the polls and pushes in flight, which keep their slots until they
 * are stored.
 */
@Component
public final class HistoryWriter implements AutoCloseable {

    /** How long a write waits for others to join it. Every commit has a fixed cost, in H2 a chunk of the file. */
    private static final Duration LINGER = Duration.ofMillis(50);

    private static final int THREADS = 8;

    private record QueuedWrite(Consumer<WriteBatch> work, Deferred<Instant> stored) {}

    private final HistoryDatabase database;
    private final DashboardProperties properties;

    /** By application. An entry stays while its queue is being written, so that only one thread has it. */
    @GuardedBy("this")
    private final Map<String, List<QueuedWrite>> queues = new HashMap<>();

    private final ScheduledExecutorService threads =
            Executors.newScheduledThreadPool(THREADS, task -> new Thread(task, "promisewatch-history"));

    HistoryWriter(HistoryDatabase database, DashboardProperties properties) {
        this.database = database;
        this.properties = properties;
    }

    /** Fulfils with the time of the write once the snapshot is committed. */
    public Promise<Instant> store(InstanceSnapshot snapshot) {
        return submit(snapshot.origin(), batch -> SnapshotIngest.apply(snapshot, properties, batch));
    }

    /** Stores incidents, by fingerprint, of problems that the same run has reported. */
    public Promise<Instant> store(
            InstanceSnapshot.RunIdentity origin, Map<String, List<InstanceSnapshot.IncidentSample>> incidents) {
        return submit(
                origin,
                batch -> incidents.forEach((fingerprint, list) ->
                        IncidentSamples.store(origin, origin.problemId(fingerprint), list, batch)));
    }

    private synchronized Promise<Instant> submit(InstanceSnapshot.RunIdentity origin, Consumer<WriteBatch> work) {
        if (threads.isShutdown()) {
            return Promise.reject(new CancellationException("the service is stopping"));
        }
        // H2 locks all applications at once, so one transaction serves them all.
        String key = database.writesInParallel() ? origin.application() : "";
        if (queues.putIfAbsent(key, new ArrayList<>()) == null) {
            var unused = threads.schedule(() -> drain(key), LINGER.toMillis(), TimeUnit.MILLISECONDS);
        }
        QueuedWrite job = new QueuedWrite(work, Promise.defer());
        requireNonNull(queues.get(key)).add(job);
        return job.stored.promise();
    }

    private void drain(String key) {
        do {
            write(key, takeAll(key));
        } while (!handOver(key));
    }

    private synchronized List<QueuedWrite> takeAll(String key) {
        return requireNonNull(queues.put(key, new ArrayList<>()));
    }

    /** Lets other applications have the thread. Returns false if the service is stopping and the queue is not empty. */
    private synchronized boolean handOver(String key) {
        if (queues.remove(key, List.<QueuedWrite>of())) {
            return true;
        }
        if (!threads.isShutdown()) {
            var unused = threads.schedule(() -> drain(key), LINGER.toMillis(), TimeUnit.MILLISECONDS);
        }
        return !threads.isShutdown();
    }

    private void write(String application, List<QueuedWrite> jobs) {
        try {
            Instant time = database.write(application, batch -> {
                jobs.forEach(job -> job.work.accept(batch));
                return batch.now;
            });
            jobs.forEach(job -> job.stored.resolve(time));
        } catch (RuntimeException | Error e) {
            if (jobs.size() == 1 || e instanceof DatabaseDownException) {
                jobs.forEach(job -> job.stored.reject(e));
            } else {
                // One report that cannot be stored must not take the others with it.
                jobs.forEach(job -> write(application, List.of(job)));
            }
        }
    }

    /** Lets the last write finish. An interrupt would close H2's file under it. */
    @Override
    public void close() {
        synchronized (this) {
            threads.shutdown();
        }
        try {
            threads.awaitTermination(30, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
