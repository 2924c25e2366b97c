package io.promisewatch.dashboard.testing;

import io.promisewatch.support.ChildProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A server in a process of its own. */
public final class Daemon implements AutoCloseable {

    public static final Path SERVICE_JAR = Programs.ROOT.resolve(
            System.getProperty("service.jar", "monitor-dashboard/server/target/monitor-dashboard-server.jar"));
    public static final String JAVA = ChildProcess.JAVA;

    /** Options under which a JVM starts sooner and runs slower. */
    public static final List<String> QUICK_START = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xmx512m");

    private static final Pattern PORT = Pattern.compile("Tomcat started on port (\\d+)");

    private final ChildProcess process;

    public Daemon(Path directory, Map<String, String> environment, List<String> command) throws IOException {
        process = ChildProcess.command(command)
                .in(directory)
                .withVariables(environment)
                .start();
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

    /** Waits for a line of the output, and returns the pattern's last group. */
    public String awaitInLog(Pattern pattern) {
        return process.awaitOutput(pattern);
    }

    public String log() {
        return process.output();
    }

    public String pid() {
        return String.valueOf(process.handle().pid());
    }

    public Duration cpuTime() {
        return process.handle().info().totalCpuDuration().orElseThrow();
    }

    /** {@code kill -9}. */
    public void kill() {
        process.close();
    }

    @Override
    public void close() {
        kill();
    }
}
