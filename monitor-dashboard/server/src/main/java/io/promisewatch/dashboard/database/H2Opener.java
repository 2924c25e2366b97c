package io.promisewatch.dashboard.database;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import org.h2.engine.ConnectionInfo;
import org.h2.engine.Database;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.DataUtils;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.MVStoreException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

/**
 * Connects to an embedded H2 file, and repairs it first whenever the database is not open.
 *
 * <p>H2 updates its file's header only now and then. After a crash it follows a chain of guesses from that header to
 * the newest commit, and once the file reuses freed space the chain can end early, which silently undoes commits. Its
 * recovery mode searches the whole file instead, and closing it records what was found. That mode also hides read
 * errors, so the database itself never runs in it.
 */
final class H2Opener extends SimpleDriverDataSource {

    private static final int ROOM_TO_REOPEN = 4 << 20;

    private final Path file;

    @GuardedBy("this")
    private @Nullable Database open;

    private H2Opener(String url, Path file) {
        super(new org.h2.Driver(), url);
        this.file = file;
    }

    /** Empty for any other database, and for an encrypted file, which only H2's own start can open. */
    static Optional<H2Opener> of(@Nullable String url) {
        if (url == null
                || !url.startsWith("jdbc:h2:")
                || url.toUpperCase(Locale.ROOT).contains(";CIPHER=")) {
            return Optional.empty();
        }
        ConnectionInfo info = new ConnectionInfo(url, null, null, null);
        return info.isPersistent() && !info.isRemote()
                ? Optional.of(new H2Opener(url, Path.of(info.getName() + ".mv.db")))
                : Optional.empty();
    }

    @Override
    protected synchronized Connection getConnectionFromDriver(Properties properties) throws SQLException {
        if (open != null && store(open).getPanicException() != null) {
            // H2 closes its file when a write fails, but goes on handing out sessions on the dead database.
            open.shutdownImmediately();
            requireRoom();
        }
        if (open == null || store(open).isClosed()) {
            recover();
        }
        Connection connection = super.getConnectionFromDriver(properties);
        if (connection.unwrap(JdbcConnection.class).getSession() instanceof SessionLocal session) {
            open = session.getDatabase();
            store(open).setAutoCommitDelay(0);
        }
        return connection;
    }

    private static MVStore store(Database database) {
        return database.getStore().getMvStore();
    }

    private void recover() throws SQLException {
        try {
            if (file.toFile().length() > 0) {
                new MVStore.Builder()
                        .fileName(file.toString())
                        .recoveryMode()
                        .autoCommitDisabled()
                        .open()
                        .close();
            }
        } catch (MVStoreException e) {
            // If another process has the file, H2's own message says what to do.
            if (e.getErrorCode() != DataUtils.ERROR_FILE_LOCKED) {
                throw new SQLException("cannot recover " + file, e);
            }
        }
    }

    /**
     * Small writes fit into the file's own gaps, and would make a full disk seem well for a moment. The test writes
     * past the file's length, in a sparse file, so that it also meets a limit on the size of files.
     */
    private void requireRoom() throws SQLException {
        try (FileChannel test = FileChannel.open(
                file.resolveSibling(file.getFileName() + "." + UUID.randomUUID()),
                StandardOpenOption.CREATE_NEW,
                StandardOpenOption.WRITE,
                StandardOpenOption.SPARSE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            ByteBuffer filler = ByteBuffer.allocate(ROOM_TO_REOPEN);
            test.position(Files.size(file));
            while (filler.hasRemaining()) {
                test.write(filler);
            }
        } catch (IOException e) {
            throw new SQLException("the disk has no room for " + file + " to grow: " + e.getMessage());
        }
    }
}
