package io.promisewatch.dashboard.database;

import java.sql.Connection;
import java.sql.SQLException;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.MVStore;

/**
 * Makes an embedded H2 write each commit at once. By default a background thread writes commits up to a second late.
 * Without that thread each commit is in the file when it returns, but nothing compacts the file any more, and no SQL
 * does that to an open database; hence H2's own classes here.
 */
public final class H2Commits {

    private static final int WRITES_BETWEEN_COMPACTIONS = 50;
    private static final int COMPACT_BELOW_PERCENT = 50;
    private static final int COMPACT_BYTES = 8 << 20;

    private long writes;

    /** Call before each write, one thread at a time. */
    public void prepare(Connection connection) throws SQLException {
        if (connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal session) {
            MVStore store = session.getDatabase().getStore().getMvStore();
            store.setAutoCommitDelay(0);
            if (++writes % WRITES_BETWEEN_COMPACTIONS == 0) {
                store.compact(COMPACT_BELOW_PERCENT, COMPACT_BYTES);
            }
        }
    }
}
