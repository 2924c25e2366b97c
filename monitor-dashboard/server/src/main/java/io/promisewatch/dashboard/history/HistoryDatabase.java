package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.sql.Statement;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Runs writes one at a time, across all replicas. A write can therefore read, add and store with no lost update,
 * insert with no duplicate key, and never deadlocks; {@link HistoryWriter} keeps up by putting many polls in each.
 */
@Component
class HistoryDatabase {

    private static final int NETWORK_TIMEOUT_MILLIS = 60_000;

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;
    private final Clock clock;
    private final @Nullable H2File h2;

    /** Fair, so that a click on "resolve" does not starve behind the polls. */
    private final ReentrantLock turn = new ReentrantLock(true);

    private volatile @Nullable Instant writingSince;

    HistoryDatabase(JdbcTemplate jdbc, PlatformTransactionManager transactionManager, Clock clock) {
        this.jdbc = jdbc;
        this.transactions = new TransactionTemplate(transactionManager);
        this.clock = clock;
        ConnectionCallback<String> product =
                connection -> connection.getMetaData().getDatabaseProductName();
        this.h2 = "H2".equals(jdbc.execute(product)) ? new H2File() : null;
    }

    /** Commits all of the work, or none of it. */
    <T> T write(Function<WriteBatch, T> work) {
        turn.lock();
        try {
            writingSince = clock.instant();
            return requireNonNull(transactions.execute(status -> {
                prepare();
                jdbc.queryForList("SELECT id FROM write_lock FOR UPDATE");
                WriteBatch batch = new WriteBatch(jdbc, clock.instant());
                T result = work.apply(batch);
                batch.flush();
                return result;
            }));
        } finally {
            writingSince = null;
            turn.unlock();
        }
    }

    /** A time such that every change that this replica has stamped earlier is visible. */
    Instant visibleUntil() {
        Instant now = clock.instant();
        return requireNonNullElse(writingSince, now);
    }

    private void prepare() {
        jdbc.execute((ConnectionCallback<Boolean>) connection -> {
            if (h2 != null) {
                h2.prepare(connection);
            } else {
                // The driver would wait for ever on a server that is cut off. The pool undoes this on return.
                connection.setNetworkTimeout(Runnable::run, NETWORK_TIMEOUT_MILLIS);
                try (Statement statement = connection.createStatement()) {
                    // A replica that freezes inside a write must not hold the lock for ever.
                    statement.execute("SET LOCAL idle_in_transaction_session_timeout = '20s'");
                }
            }
            return true;
        });
    }
}
