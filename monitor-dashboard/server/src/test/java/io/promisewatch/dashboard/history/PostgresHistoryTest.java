package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.dashboard.testing.Postgres;
import java.nio.file.Path;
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

        assertThatThrownBy(() -> database.write(batch -> {
                    SnapshotIngest.apply(report, SETTINGS.retention(), batch);
                    return jdbc.queryForList("SELECT pg_terminate_backend(pg_backend_pid())");
                }))
                .isInstanceOfAny(DataAccessException.class, TransactionException.class);
        assertThat(list().problems()).isEmpty();

        store(report);
        assertThat(only().counts()).isEqualTo(new StateCounts(3, 0, 0));
    }
}
