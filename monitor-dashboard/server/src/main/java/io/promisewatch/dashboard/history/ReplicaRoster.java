package io.promisewatch.dashboard.history;

import io.promisewatch.dashboard.database.DatabaseWatch;
import io.promisewatch.dashboard.database.EncodingSafeJdbc;
import java.sql.ResultSet;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Where replicas tell each other that they run, and what they poll. Times are the database's, which all share. */
@Component
public class ReplicaRoster {

    private final EncodingSafeJdbc jdbc;
    private final DatabaseWatch watch;

    public ReplicaRoster(EncodingSafeJdbc jdbc, DatabaseWatch watch) {
        this.jdbc = jdbc;
        this.watch = watch;
    }

    /** Only PostgreSQL has replicas. */
    public boolean isShared() {
        return jdbc.isPostgres();
    }

    /** Stores this replica's text for a while, and returns those of the others by their ids. */
    public Map<String, String> exchange(String id, String text, Duration lifetime) {
        return watch.call(() -> {
            jdbc.update("""
                    INSERT INTO replica (id, expires_at, instances) VALUES (?, now() + ? * INTERVAL '1 millisecond', ?)
                    ON CONFLICT (id) DO UPDATE SET expires_at = EXCLUDED.expires_at, instances = EXCLUDED.instances""", id, lifetime.toMillis(), text);
            jdbc.update("DELETE FROM replica WHERE expires_at < now()");
            Map<String, String> others = new HashMap<>();
            jdbc.query(
                    "SELECT id, instances FROM replica WHERE id <> ?",
                    (ResultSet row) -> {
                        others.put(row.getString(1), row.getString(2));
                    },
                    id);
            return others;
        });
    }

    public void leave(String id) {
        watch.runIfUp(() -> jdbc.update("DELETE FROM replica WHERE id = ?", id));
    }
}
