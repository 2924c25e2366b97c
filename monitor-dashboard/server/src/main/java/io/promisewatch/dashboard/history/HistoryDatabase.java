package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;

import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.database.EncodingSafeJdbc;
import io.promisewatch.dashboard.database.H2Commits;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Runs the writes of one application one at a time, across all replicas. Every row belongs to one application, so a
 * write can read, add and store with no lost update, and insert with no duplicate key. On PostgreSQL the writes of
 * different applications run side by side; H2 has one file, and takes one write at a time.
 */
@Component
class HistoryDatabase {

    private static final int NETWORK_TIMEOUT_MILLIS = 60_000;

    /** The first half of every advisory lock's key, which keeps ours apart from other programs'. */
    private static final int LOCK_SPACE = 0x50575443;

    private final EncodingSafeJdbc jdbc;
    private final TransactionTemplate transactions;
    private final DatabaseWatch watch;
    private final Clock clock;

    /** Fair, so that a click on "resolve" does not starve behind the polls. */
    private final ReentrantLock h2Turn = new ReentrantLock(true);

    private final H2Commits h2 = new H2Commits();
    private final Map<Thread, Instant> writingSince = new ConcurrentHashMap<>();

    HistoryDatabase(EncodingSafeJdbc jdbc, PlatformTransactionManager manager, DatabaseWatch watch, Clock clock) {
        this.jdbc = jdbc;
        this.transactions = new TransactionTemplate(manager);
        this.watch = watch;
        this.clock = clock;
    }

    boolean writesInParallel() {
        return jdbc.isPostgres();
    }

    /** Commits all of the work, or none of it. The work may change only the application's rows. */
    <T> T write(String application, Function<WriteBatch, T> work) {
        return watch.call(() -> {
            if (jdbc.isPostgres()) {
                return commit(() -> lockInPostgres(application), work);
            }
            h2Turn.lock();
            try {
                return commit(this::lockInH2, work);
            } finally {
                h2Turn.unlock();
            }
        });
    }

    /** Within a write: whether it may also change another application's rows. It never waits, so never deadlocks. */
    private boolean tryLock(String application) {
        return !jdbc.isPostgres()
                || Boolean.TRUE.equals(jdbc.queryForObject(
                        "SELECT pg_try_advisory_xact_lock(?, hashtext(?))", Boolean.class, LOCK_SPACE, application));
    }

    <T> T read(Supplier<T> work) {
        return watch.call(work);
    }

    /** A time such that every change that this replica has stamped earlier is visible. */
    Instant visibleUntil() {
        Instant now = clock.instant();
        return writingSince.values().stream().min(Comparator.naturalOrder()).orElse(now);
    }

    private <T> T commit(Runnable lock, Function<WriteBatch, T> work) {
        writingSince.put(Thread.currentThread(), clock.instant());
        try {
            return requireNonNull(transactions.execute(status -> {
                lock.run();
                WriteBatch batch = new WriteBatch(jdbc, clock.instant(), this::tryLock);
                T result = work.apply(batch);
                batch.flush();
                return result;
            }));
        } finally {
            writingSince.remove(Thread.currentThread());
        }
    }

    private void lockInH2() {
        jdbc.execute((ConnectionCallback<Boolean>) connection -> {
            h2.prepare(connection);
            return true;
        });
        jdbc.queryForList("SELECT id FROM write_lock FOR UPDATE");
    }

    private void lockInPostgres(String application) {
        jdbc.execute((ConnectionCallback<Boolean>) connection -> {
            // The driver would wait for ever on a server that is cut off. The pool undoes this on return.
            connection.setNetworkTimeout(Runnable::run, NETWORK_TIMEOUT_MILLIS);
            return true;
        });
        // The timeout frees the lock of a replica that freezes inside a write. A replica of the first release knows
        // only write_lock, so sharing that keeps it out.
        jdbc.queryForList(
                "SELECT set_config('idle_in_transaction_session_timeout', '20s', TRUE) FROM write_lock FOR SHARE");
        jdbc.queryForList("SELECT 1 FROM pg_advisory_xact_lock(?, hashtext(?))", LOCK_SPACE, application);
    }
}
