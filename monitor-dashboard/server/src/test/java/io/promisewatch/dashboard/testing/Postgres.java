package io.promisewatch.dashboard.testing;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A real PostgreSQL in a temporary folder, started on first use and stopped with the JVM. */
public final class Postgres {

    public static final String USER = "promisewatch";

    private static Postgres shared;

    private final Path bin;
    private final Path folder;
    private final int port = Programs.freePort();
    private final boolean root = "root".equals(System.getProperty("user.name"));

    private Postgres() throws IOException {
        bin = Programs.find("initdb", debianFolders()).toRealPath().getParent();
        folder = Files.createTempDirectory("promisewatch-postgres");
        if (root) {
            Files.setOwner(
                    folder,
                    folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
        }
        run("initdb", "-D", "data", "-U", USER, "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync");
        String options = "-p " + port + " -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off";
        run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start");
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop");
            FileSystemUtils.deleteRecursively(folder.toFile());
        }));
    }

    public static synchronized Postgres shared() throws IOException {
        if (shared == null) {
            shared = new Postgres();
        }
        return shared;
    }

    public int port() {
        return port;
    }

    /** Makes an empty database, and returns its JDBC URL. */
    public String create(String name) throws SQLException {
        execute("CREATE DATABASE " + name);
        return url(name);
    }

    /** Cuts a database off from its clients, or lets them back in. */
    public void setReachable(String name, boolean reachable) throws SQLException {
        execute("ALTER DATABASE " + name + " ALLOW_CONNECTIONS " + reachable);
        if (!reachable) {
            execute("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '" + name + "'");
        }
    }

    public void execute(String sql) throws SQLException {
        try (Connection connection = DriverManager.getConnection(url("postgres"));
                var statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    public String url(String database) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/" + database + "?user=" + USER;
    }

    private void run(String program, String... arguments) {
        // PostgreSQL refuses to run as root.
        List<String> command = new ArrayList<>(root ? List.of("runuser", "-u", "nobody", "--") : List.of());
        command.add(bin.resolve(program).toString());
        command.addAll(List.of(arguments));
        Programs.run(folder, command);
    }

    private static List<Path> debianFolders() {
        File[] versions = new File("/usr/lib/postgresql").listFiles();
        return versions == null
                ? List.of()
                : Stream.of(versions)
                        .map(version -> version.toPath().resolve("bin"))
                        .toList();
    }
}
