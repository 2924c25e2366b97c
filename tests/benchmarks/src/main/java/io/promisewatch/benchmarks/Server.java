package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A Boot application in a JVM of its own, on a free loopback port. */
record Server(Process process, int port) implements AutoCloseable {
    private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+)");

    /** Returns when it listens. */
    static Server start(String... javaArguments) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(javaArguments));
        command.addAll(List.of("--server.address=127.0.0.1", "--server.port=0"));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        BufferedReader output = process.inputReader();
        StringBuilder log = new StringBuilder();
        for (String line = output.readLine(); line != null; line = output.readLine()) {
            Matcher started = STARTED.matcher(line);
            if (started.find()) {
                // Or the application would block once the pipe is full.
                var unused = Promise.async(() -> output.transferTo(Writer.nullWriter()))
                        .longLived()
                        .orElse(0L);
                return new Server(process, Integer.parseInt(started.group(1)));
            }
            log.append(line).append('\n');
        }
        throw new IOException("the application ended before it listened:\n" + log);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
