package io.promisewatch.dashboard.history;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/**
 * Stores what polls bring, many to a transaction, on one thread. Its queue holds at most one entry for each poll in
 * flight, since a poll keeps its slot until it is stored.
 */
@Component
public final class HistoryWriter implements AutoCloseable {

    /** How long a write waits for others to join it. Every commit has a fixed cost, in H2 a chunk of the file. */
    private static final Duration LINGER = Duration.ofMillis(50);

    private record QueuedWrite(Consumer<WriteBatch> work, Deferred<Instant> stored) {}

    private final HistoryDatabase database;
    private final Duration retention;

    @GuardedBy("this")
    private final List<QueuedWrite> queue = new ArrayList<>();

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "promisewatch-recorder"));

    HistoryWriter(HistoryDatabase database, DashboardProperties properties) {
        this.database = database;
        this.retention = properties.retention();
    }

    /** Fulfils with the time of the write once the report is committed. */
    public Promise<Instant> store(InstanceSnapshot report) {
        return submit(batch -> SnapshotIngest.apply(report, retention, batch));
    }

    /** Stores incidents, by fingerprint, of problems that the same run has reported. */
    public Promise<Instant> store(
            InstanceSnapshot.RunIdentity origin, Map<String, List<InstanceSnapshot.IncidentSample>> incidents) {
        return submit(batch -> incidents.forEach(
                (fingerprint, list) -> IncidentSamples.store(origin, origin.problemId(fingerprint), list, batch.jdbc)));
    }

    private synchronized Promise<Instant> submit(Consumer<WriteBatch> work) {
        if (thread.isShutdown()) {
            return Promise.reject(new CancellationException("the service is stopping"));
        }
        QueuedWrite job = new QueuedWrite(work, Promise.defer());
        queue.add(job);
        if (queue.size() == 1) {
            var unused = thread.schedule(() -> write(takeAll()), LINGER.toMillis(), TimeUnit.MILLISECONDS);
        }
        return job.stored.promise();
    }

    private synchronized List<QueuedWrite> takeAll() {
        List<QueuedWrite> jobs = List.copyOf(queue);
        queue.clear();
        return jobs;
    }

    private void write(List<QueuedWrite> jobs) {
        try {
            Instant time = database.write(batch -> {
                jobs.forEach(job -> job.work.accept(batch));
                return batch.now;
            });
            jobs.forEach(job -> job.stored.resolve(time));
        } catch (RuntimeException | Error e) {
            boolean unreachable = e instanceof TransactionException || e instanceof DataAccessResourceFailureException;
            if (jobs.size() == 1 || unreachable) {
                jobs.forEach(job -> job.stored.reject(e));
            } else {
                // One report that cannot be stored must not take the others with it.
                jobs.forEach(job -> write(List.of(job)));
            }
        }
    }

    /** Lets the last write finish. An interrupt would close H2's file under it. */
    @Override
    public void close() {
        synchronized (this) {
            thread.shutdown();
        }
        try {
            thread.awaitTermination(30, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
