package io.promisewatch.dashboard.database;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.SQLTransientConnectionException;
import java.util.Base64;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.CannotGetJdbcConnectionException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.StringUtils;

/**
 * Knows whether the database works. While it does not, all work fails at once and unlogged, and only this class tries
 * the database, every two seconds. The bean's name makes it replace Boot's indicator, which only tests a connection.
 */
@Component("dbHealthIndicator")
public class DatabaseWatch implements HealthIndicator {

    private static final Logger log = LoggerFactory.getLogger(DatabaseWatch.class);
    private static final int PROBE_BYTES = 128 << 10;
    private static final int MAX_CAUSE = 300;

    private final JdbcTemplate jdbc;
    private final TransactionTemplate transactions;

    /** Why the database is down; null while it is up. */
    private volatile @Nullable String outage;

    public DatabaseWatch(JdbcTemplate jdbc, PlatformTransactionManager transactionManager) {
        this.jdbc = jdbc;
        this.transactions = new TransactionTemplate(transactionManager);
    }

    /** Runs work on the database. A failure that turns out to be an outage becomes a {@link DatabaseDownException}. */
    public <T> T call(Supplier<T> work) {
        requireUp();
        try {
            return work.get();
        } catch (DataAccessException | TransactionException e) {
            if (!(e instanceof DatabaseDownException || e instanceof DataIntegrityViolationException)) {
                examine(e);
            }
            requireUp();
            throw e;
        }
    }

    /** For work in the background that is tried again anyway: during an outage it is skipped. */
    public void runIfUp(Runnable work) {
        try {
            call(() -> {
                work.run();
                return true;
            });
        } catch (DatabaseDownException e) {
            log.debug("Skipped work in the background: {}", e.getMessage());
        }
    }

    @Override
    public Health health() {
        String cause = outage;
        return cause == null
                ? Health.up().build()
                : Health.down().withDetail("error", cause).build();
    }

    @Scheduled(fixedDelay = 2, timeUnit = TimeUnit.SECONDS)
    void check() {
        if (outage == null) {
            runIfUp(() -> jdbc.queryForList("SELECT id FROM write_lock"));
            return;
        }
        outage = probe();
        if (outage == null) {
            log.info("The database is up again");
        }
    }

    private void requireUp() {
        String cause = outage;
        if (cause != null) {
            throw new DatabaseDownException(cause);
        }
    }

    private synchronized void examine(RuntimeException failure) {
        if (outage == null) {
            outage = isConnecting(failure) ? describe(failure) : probe();
            if (outage != null) {
                log.error("The database is down: {}. The service will catch up by itself once it is back", outage);
            }
        }
    }

    /** Returns why a write fails, or null if it works. */
    private @Nullable String probe() {
        RuntimeException failure = tryWrite();
        if (failure != null && !isConnecting(failure)) {
            // The pool's connections may all be dead without knowing it.
            if (jdbc.getDataSource() instanceof HikariDataSource pool) {
                pool.getHikariPoolMXBean().softEvictConnections();
            }
            failure = tryWrite();
        }
        return failure == null ? null : describe(failure);
    }

    private @Nullable RuntimeException tryWrite() {
        // Random, so that the database cannot compress it into a gap.
        byte[] filler = new byte[PROBE_BYTES];
        ThreadLocalRandom.current().nextBytes(filler);
        try {
            transactions.executeWithoutResult(status -> {
                jdbc.update(
                        "INSERT INTO write_probe VALUES (?)",
                        Base64.getEncoder().encodeToString(filler));
                jdbc.update("DELETE FROM write_probe");
            });
            return null;
        } catch (DataAccessException | TransactionException e) {
            return e;
        }
    }

    private static boolean isConnecting(RuntimeException failure) {
        return failure instanceof CannotGetJdbcConnectionException
                || (failure instanceof CannotCreateTransactionException begin
                        && begin.contains(SQLTransientConnectionException.class));
    }

    private static String describe(RuntimeException failure) {
        Throwable first = failure instanceof TransactionSystemException rollback
                ? requireNonNullElse(rollback.getApplicationException(), failure)
                : failure;
        String message =
                String.valueOf(NestedExceptionUtils.getMostSpecificCause(first).getMessage());
        return StringUtils.truncate(
                message.lines().findFirst().orElse("unknown").replaceFirst("\\.$", ""), MAX_CAUSE);
    }
}
