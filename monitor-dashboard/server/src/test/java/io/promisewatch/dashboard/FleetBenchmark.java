package io.promisewatch.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Postgres;
import io.promisewatch.dashboard.testing.SimulatedFleet;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import io.promisewatch.dashboard.testing.Waiting;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.util.FileSystemUtils;

/**
 * Runs the service's jar against simulated fleets of several sizes, and prints a table. The arguments are the sizes,
 * the problems changed at each poll, the rounds to measure, the interval in seconds, and the numbers of replicas on
 * PostgreSQL, where 0 stands for one service on its default H2 file.
 */
public final class FleetBenchmark {

    private static final int PROBLEMS = 100;
    private static final int INSTANCES_PER_APPLICATION = 20;
    private static final int WARM_UP_ROUNDS = 1;

    private static final int PUSHES = 40;

    private final int size;
    private final int replicas;
    private final int changing;
    private final int measuredRounds;
    private final Duration interval;
    private final List<SimulatedInstance> instances = new ArrayList<>();
    private final List<Daemon> services = new ArrayList<>();
    private final AtomicLong firstPoll = new AtomicLong();
    private final AtomicLong polls = new AtomicLong();
    private final Queue<Long> gaps = new ConcurrentLinkedQueue<>();
    private final Map<String, String> figures = new LinkedHashMap<>();
    private volatile boolean failing = true;

    private FleetBenchmark(int size, int replicas, String[] args) {
        this.replicas = replicas;
        this.size = size;
        changing = Integer.parseInt(args[1]);
        measuredRounds = Integer.parseInt(args[2]);
        interval = Duration.ofSeconds(Long.parseLong(args[3]));
    }

    public static void main(String[] args) throws Exception {
        System.out.printf(
                "%d problems an instance, %s of them changed at each poll; %d instances an application; interval %s s; %d cores%n",
                PROBLEMS,
                args[1],
                INSTANCES_PER_APPLICATION,
                args[3],
                Runtime.getRuntime().availableProcessors());
        Map<String, String> table = new LinkedHashMap<>();
        for (String replicas : args[4].split(",", -1)) {
            for (String size : args[0].split(",", -1)) {
                FleetBenchmark benchmark = new FleetBenchmark(Integer.parseInt(size), Integer.parseInt(replicas), args);
                benchmark.run();
                benchmark.figures.forEach((name, value) -> table.merge(name, "%16s".formatted(value), String::concat));
            }
        }
        table.forEach((name, values) -> System.out.printf("%-56s%s%n", name, values));
    }

    private void run() throws Exception {
        Path folder = Files.createTempDirectory("promisewatch-benchmark");
        try (SimulatedFleet fleet = new SimulatedFleet()) {
            List<String> settings = new ArrayList<>(List.of("promisewatch.dashboard.poll-interval=" + interval));
            for (int i = 0; i < size; i++) {
                settings.add("promisewatch.dashboard.instances[" + i + "].url=" + fleet.add("i" + i, instance(i)));
            }
            settings.add("promisewatch.dashboard.ingest-token=" + Api.INGEST_TOKEN);
            String database = replicas == 0 ? null : Postgres.shared().create("fleet_" + size + "_" + replicas);
            if (database != null) {
                settings.add("spring.datasource.url=" + database);
            }
            Files.write(folder.resolve("application.properties"), settings);
            do {
                services.add(Daemon.service(folder, List.of("-Xmx1g"), List.of()));
            } while (services.size() < replicas);
            List<Api> apis = services.stream()
                    .map(service -> new Api(service.port()).signIn(Api.PASSWORD))
                    .toList();
            figures.put("database", database == null ? "H2" : "PostgreSQL x " + replicas);
            measure(apis.get(0));
            measurePushes(apis, database);
            figures.put(
                    "H2 file, MB",
                    database != null
                            ? "-"
                            : String.valueOf(
                                    Files.size(folder.resolve("promisewatch-data/history.mv.db")) / 1_000_000));
        } finally {
            services.forEach(Daemon::kill);
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private SimulatedInstance instance(int index) {
        SimulatedInstance instance = new SimulatedInstance("application-" + index / INSTANCES_PER_APPLICATION);
        IntStream.range(0, PROBLEMS).forEach(problem -> instance.fail("f" + problem, 1));
        AtomicLong lastPoll = new AtomicLong();
        AtomicInteger next = new AtomicInteger(new Random(index).nextInt(PROBLEMS));
        instance.beforeList(() -> {
            long now = System.nanoTime();
            firstPoll.compareAndSet(0, now);
            polls.incrementAndGet();
            long before = lastPoll.getAndSet(now);
            if (before != 0) {
                gaps.add(now - before);
                for (int i = 0; i < changing && failing; i++) {
                    instance.fail("f" + (next.getAndIncrement() % PROBLEMS), 1);
                }
            }
        });
        instances.add(instance);
        return instance;
    }

    private void measure(Api api) throws InterruptedException {
        figures.put("instances", String.valueOf(size));
        Waiting.eventually(() -> assertThat(api.get("/api/instances").get("instances"))
                .hasSize(size)
                .allMatch(instance -> instance.get("status").asString().equals("up")));
        figure("first poll of all, from a cold start, s", (System.nanoTime() - firstPoll.get()) / 1e9);

        readList(api, WARM_UP_ROUNDS);
        gaps.clear();
        long pollsBefore = polls.get();
        List<Duration> cpuBefore = services.stream().map(Daemon::cpuTime).toList();
        long start = System.nanoTime();
        List<Long> latencies = readList(api, measuredRounds);
        double seconds = (System.nanoTime() - start) / 1e9;
        DoubleSummaryStatistics cpu = IntStream.range(0, services.size())
                .mapToDouble(index -> services.get(index)
                                .cpuTime()
                                .minus(cpuBefore.get(index))
                                .toMillis()
                        / 1e3)
                .summaryStatistics();
        double cpuSeconds = cpu.getSum();
        long made = polls.get() - pollsBefore;
        List<Long> sortedGaps = gaps.stream().sorted().toList();

        figure("polls made, % of those due", 100 * made / (size * seconds / interval.toSeconds()));
        figure("time between an instance's polls, median, s", percentile(sortedGaps, 50) / 1e9);
        figure("time between an instance's polls, most, s", percentile(sortedGaps, 100) / 1e9);
        figure("service CPU, % of one core", 100 * cpuSeconds / seconds);
        figure("service CPU for each poll, ms", 1000 * cpuSeconds / made);
        figure("the busiest replica's share of that, %", 100 * cpu.getMax() / cpuSeconds);
        figure("list, median, ms", percentile(latencies, 50) / 1e6);
        figure("list, 95th percentile, ms", percentile(latencies, 95) / 1e6);
        figure("list, slowest, ms", percentile(latencies, 100) / 1e6);

        failing = false;
        Waiting.eventually(() -> assertThat(
                        api.get("/api/problems?limit=1").at("/totals/incidents").asLong())
                .isEqualTo(instances.stream()
                        .mapToLong(SimulatedInstance::incidents)
                        .sum()));
        figures.put(
                "incidents stored, equal to those made",
                api.get("/api/problems?limit=1").at("/totals/incidents").asString());
    }

    /** Pushes to the replicas in turn: first freely, then while another application's write is held up in the database. */
    private void measurePushes(List<Api> apis, String database) throws SQLException {
        long free = medianPush(apis, "free");
        figure("push, median, ms", free / 1e6);
        String whileHeld = "push while another application's write hangs, ratio";
        if (database == null) {
            figures.put(whileHeld, "-");
            return;
        }
        SimulatedInstance held = new SimulatedInstance("free");
        held.fail("f", 1);
        CompletableFuture<?> hanging;
        try (Connection connection = DriverManager.getConnection(database);
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("SELECT * FROM application WHERE name = 'free' FOR UPDATE");
            hanging = CompletableFuture.runAsync(() -> apis.get(0).push(held.push()), task -> new Thread(task).start());
            JdbcTemplate observer = new JdbcTemplate(new DriverManagerDataSource(database));
            Waiting.eventually(() -> assertThat(observer.queryForList("SELECT pid FROM pg_locks WHERE NOT granted"))
                    .isNotEmpty());
            figure(whileHeld, (double) medianPush(apis, "other") / free);
        }
        hanging.join();
    }

    private static long medianPush(List<Api> apis, String application) {
        SimulatedInstance pusher = new SimulatedInstance(application);
        List<Long> latencies = new ArrayList<>();
        for (int i = 0; i < PUSHES; i++) {
            pusher.fail("f" + (i % 5), 1);
            long start = System.nanoTime();
            assertThat(apis.get(i % apis.size()).push(pusher.push()).statusCode())
                    .isEqualTo(204);
            latencies.add(System.nanoTime() - start);
        }
        assertThat(apis.get(0)
                        .get("/api/problems?application=" + application)
                        .at("/totals/incidents")
                        .asInt())
                .isEqualTo(PUSHES);
        Collections.sort(latencies);
        return percentile(latencies, 50);
    }

    /** Asks for the page's default list about twice a second, and returns the times taken, sorted. */
    private List<Long> readList(Api api, int rounds) throws InterruptedException {
        List<Long> latencies = new ArrayList<>();
        long end = System.nanoTime() + interval.multipliedBy(rounds).toNanos();
        for (long start = System.nanoTime(); start < end; start = System.nanoTime()) {
            assertThat(api.send("GET", "/api/problems?status=active", "").statusCode())
                    .isEqualTo(200);
            latencies.add(System.nanoTime() - start);
            TimeUnit.NANOSECONDS.sleep(Math.min(500_000_000, end - System.nanoTime()));
        }
        Collections.sort(latencies);
        return latencies;
    }

    private static long percentile(List<Long> sorted, int percent) {
        return sorted.get((int) Math.ceil(sorted.size() * percent / 100.0) - 1);
    }

    private void figure(String name, double value) {
        figures.put(name, String.format(Locale.ROOT, "%.1f", value));
    }
}
