package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import io.promisewatch.dashboard.testing.Postgres;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.TransactionException;

class PostgresHistoryTest extends HistoryContract {

    @Override
    String url(Path folder) throws Exception {
        return Postgres.shared().create("history");
    }

    @Test
    void aWriteWhoseConnectionIsCutLeavesNothingAndTheNextOneCountsItOnce() {
        InstanceSnapshot report = report(run("shop", "a", "1"), seen("f", 3, 0, 0));

        assertThatThrownBy(() -> database.write("shop", batch -> {
                    SnapshotIngest.apply(report, SETTINGS, batch);
                    return jdbc.queryForList("SELECT pg_terminate_backend(pg_backend_pid())");
                }))
                .isInstanceOfAny(DataAccessException.class, TransactionException.class);
        assertThat(list().problems()).isEmpty();

        store(report);
        assertThat(only().counts()).isEqualTo(new StateCounts(3, 0, 0));
    }

    @Test
    void anApplicationDoesNotWaitForAnothersWrite() throws Exception {
        CompletableFuture<Boolean> release = new CompletableFuture<>();
        CompletableFuture<Boolean> holding = new CompletableFuture<>();
        CompletableFuture<Boolean> held = CompletableFuture.supplyAsync(
                () -> database.write("mail", batch -> holding.complete(true) && release.join()),
                task -> new Thread(task).start());
        holding.join();
        try (HistoryWriter writer = new HistoryWriter(database, SETTINGS)) {
            Promise<Instant> waiting = writer.store(report(run("mail", "a", "1"), seen("f", 1, 0, 0)));
            writer.store(report(run("shop", "b", "2"), seen("f", 1, 0, 0)))
                    .timeout(Duration.ofSeconds(15))
                    .await();
            assertThat(only().application()).isEqualTo("shop");

            release.complete(true);
            waiting.await();
        }
        assertThat(held.join()).isTrue();
        assertThat(list().problems()).hasSize(2);
    }
}
