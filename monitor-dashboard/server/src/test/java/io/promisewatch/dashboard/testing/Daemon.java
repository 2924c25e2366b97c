package io.promisewatch.dashboard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A server in a process of its own, with its output in a file. */
public final class Daemon implements AutoCloseable {

    public static final Path SERVICE_JAR =
            Programs.ROOT.resolve("monitor-dashboard/server/target/monitor-dashboard-server.jar");
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** Options under which a JVM starts sooner and runs slower. */
    public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

    private static final Pattern PORT = Pattern.compile("Tomcat started on port (\\d+)");

    private final Process process;
    private final Path log;

    public Daemon(Path directory, Map<String, String> environment, List<String> command) throws IOException {
        log = Files.createTempFile(directory, "output", ".log");
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    }

    /** Starts the service's jar on a free port, with {@link Api#PASSWORD}. */
    public static Daemon service(Path directory, List<String> jvmOptions, List<String> settings) throws IOException {
        List<String> command = new ArrayList<>(List.of(JAVA));
        command.addAll(jvmOptions);
        command.addAll(List.of(
                "-jar", SERVICE_JAR.toString(), "--server.port=0", "--spring.security.user.password=" + Api.PASSWORD));
        command.addAll(settings);
        return new Daemon(directory, Map.of(), command);
    }

    /** Waits until a Boot application listens, and returns its port. */
    public int port() {
        return Integer.parseInt(awaitInLog(PORT));
    }

    /** Waits for a line of the output, and returns the pattern's first group. */
    public String awaitInLog(Pattern pattern) {
        Waiting.eventually(() -> {
            if (!process.isAlive()) {
                throw new IllegalStateException("The process has ended:\n" + log());
            }
            assertThat(log()).containsPattern(pattern);
        });
        return pattern.matcher(log()).results().findFirst().orElseThrow().group(1);
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    /** {@code kill -9}. */
    public void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
