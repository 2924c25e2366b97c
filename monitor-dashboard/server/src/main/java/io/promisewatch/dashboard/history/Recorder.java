package io.promisewatch.dashboard.history;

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
public final class Recorder implements AutoCloseable {

    /** How long a write waits for others to join it. Every commit has a fixed cost, in H2 a chunk of the file. */
    private static final Duration LINGER = Duration.ofMillis(50);

    private record Job(Consumer<Ledger> work, Deferred<Instant> stored) {}

    private final Database database;
    private final Duration retention;
    private final List<Job> queue = new ArrayList<>();
    private final ScheduledExecutorService writer =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "promisewatch-recorder"));

    Recorder(Database database, DashboardProperties properties) {
        this.database = database;
        this.retention = properties.retention();
    }

    /** Fulfils with the time of the write once the report is committed. */
    public Promise<Instant> store(Report report) {
        return submit(ledger -> Ingest.apply(report, retention, ledger));
    }

    /** Stores incidents, by fingerprint, of problems that the same run has reported. */
    public Promise<Instant> store(Report.Origin origin, Map<String, List<Report.Incident>> incidents) {
        return submit(ledger -> incidents.forEach(
                (fingerprint, list) -> Incidents.store(origin, origin.problemId(fingerprint), list, ledger.jdbc)));
    }

    private synchronized Promise<Instant> submit(Consumer<Ledger> work) {
        if (writer.isShutdown()) {
            return Promise.reject(new CancellationException("the service is stopping"));
        }
        Job job = new Job(work, Promise.defer());
        queue.add(job);
        if (queue.size() == 1) {
            var unused = writer.schedule(() -> write(takeAll()), LINGER.toMillis(), TimeUnit.MILLISECONDS);
        }
        return job.stored.promise();
    }

    private synchronized List<Job> takeAll() {
        List<Job> jobs = List.copyOf(queue);
        queue.clear();
        return jobs;
    }

    private void write(List<Job> jobs) {
        try {
            Instant time = database.write(ledger -> {
                jobs.forEach(job -> job.work.accept(ledger));
                return ledger.now;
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
            writer.shutdown();
        }
        try {
            writer.awaitTermination(30, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
