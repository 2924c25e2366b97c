package io.promisewatch.dashboard.history;

import static java.util.Objects.requireNonNullElse;

import com.zaxxer.hikari.HikariDataSource;
import io.promisewatch.dashboard.database.DatabaseConfiguration;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.support.ChildProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.flywaydb.core.Flyway;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.FileSystemUtils;

/**
 * Kills a writer of one ageing H2 file again and again, and checks after each restart that everything acknowledged is
 * there. The writer is the service's own storage with its default URL and without the web server, which starts far
 * sooner. The arguments are the number of crashes, and {@code false} to see what happens without the service's recovery.
 */
public final class CrashCheck {

    /** H2 reuses freed space only after 45 seconds, and a younger file hides the fault. */
    private static final Duration AGEING = Duration.ofSeconds(50);

    private static final Pattern FOUND = Pattern.compile("found (\\d+) (\\d+) (true|false)\n");
    private static final Pattern ACKNOWLEDGED = Pattern.compile("acknowledged (\\d+) (\\d+)\n");

    private CrashCheck() {}

    public static void main(String[] args) throws Exception {
        int crashes = Integer.parseInt(args[0]);
        Path folder = Files.createTempDirectory("promisewatch-crashes");
        List<String> command = new ArrayList<>(List.of(ChildProcess.JAVA));
        command.addAll(Daemon.QUICK_START);
        command.addAll(List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"));
        command.add("-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider");
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Writer.class.getName(), args[1]));
        Random random = new Random();
        MatchResult acknowledged = null;
        int losses = 0;
        try {
            for (int crash = 0; crash <= crashes; crash++) {
                ChildProcess writer = ChildProcess.command(command).in(folder).start();
                try (writer) {
                    writer.awaitOutput(
                            Pattern.compile(crash == 0 ? "aged" : "round " + (1 + random.nextInt(15)) + "\n"));
                }
                MatchResult found =
                        FOUND.matcher(writer.output()).results().findFirst().orElseThrow();
                if (acknowledged != null
                        && (isBehind(found, acknowledged, 1)
                                || isBehind(found, acknowledged, 2)
                                || found.group(3).equals("false"))) {
                    losses++;
                    System.out.printf(
                            "crash %d: %s but %s", crash, acknowledged.group().strip(), found.group());
                }
                acknowledged = ACKNOWLEDGED
                        .matcher(writer.output())
                        .results()
                        .reduce((earlier, later) -> later)
                        .orElseThrow();
            }
            System.out.printf(
                    "%d of %d crashes lost something; the file had %d incidents in %.0f MB%n",
                    losses,
                    crashes,
                    Long.parseLong(acknowledged.group(2)),
                    Files.size(folder.resolve("promisewatch-data/history.mv.db")) / 1e6);
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
        System.exit(losses == 0 ? 0 : 1);
    }

    private static boolean isBehind(MatchResult found, MatchResult acknowledged, int group) {
        return Long.parseLong(found.group(group)) < Long.parseLong(acknowledged.group(group));
    }

    /** Prints the time of the last triage and the count of incidents: first as it finds them, then after each commit. */
    static final class Writer extends HistoryFixture {

        @Override
        String url(Path folder) throws IOException {
            return PropertiesLoaderUtils.loadProperties(new ClassPathResource("application.properties"))
                    .getProperty("spring.datasource.url");
        }

        public static void main(String[] args) throws Exception {
            Writer writer = new Writer();
            boolean isNew = !Files.exists(Path.of("promisewatch-data"));
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(writer.url(null));
            if (Boolean.parseBoolean(args[0])) {
                DatabaseConfiguration.addRecovery(pool);
            }
            if (isNew) {
                Flyway.configure().dataSource(pool).load().migrate();
            }
            writer.connect(pool);
            writer.writeUntilKilled(isNew);
        }

        private void writeUntilKilled(boolean isNew) {
            Instant aged = Instant.now().plus(AGEING);
            InstanceSnapshot.RunIdentity run =
                    run("shop", "a", UUID.randomUUID().toString());
            long before = sum("SELECT SUM(incidents) FROM problem");
            Instant triaged = jdbc.queryForObject("SELECT MAX(status_changed) FROM problem", Instant.class);
            System.out.printf(
                    "found %d %d %b\n",
                    triaged == null ? 0 : triaged.toEpochMilli(),
                    before,
                    before == sum("SELECT SUM(incidents) FROM sighting"));
            long[] counts = new long[100];
            Random random = new Random();
            for (int round = 1; ; round++) {
                now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
                int[] changed = random.ints(1 + random.nextInt(30), 0, counts.length)
                        .distinct()
                        .toArray();
                store(report(
                        run,
                        IntStream.of(changed)
                                .mapToObj(index -> seen("f" + index, ++counts[index], 0, 0))
                                .toArray(InstanceSnapshot.ProblemReading[]::new)));
                String id = run.problemId("f" + changed[0]);
                boolean isIgnored = ProblemRow.find(id, jdbc).orElseThrow().status == TriageStatus.IGNORED;
                mark(id, isIgnored ? TriageStatus.UNRESOLVED : TriageStatus.IGNORED);
                System.out.printf(
                        "acknowledged %d %d\nround %d\n%s",
                        now.toEpochMilli(),
                        before + LongStream.of(counts).sum(),
                        round,
                        now.isAfter(aged) ? "aged\n" : "");
                // While it ages, at the pace of a busy service.
                LockSupport.parkNanos(isNew ? 50_000_000 : 0);
            }
        }

        private long sum(String query) {
            return requireNonNullElse(jdbc.queryForObject(query, Long.class), 0L);
        }
    }
}
