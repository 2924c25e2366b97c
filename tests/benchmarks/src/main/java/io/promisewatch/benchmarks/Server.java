package io.promisewatch.benchmarks;

import io.promisewatch.support.ChildProcess;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A Boot application in a JVM of its own, on a free loopback port. */
record Server(ChildProcess process, int port) implements AutoCloseable {
    private static final Pattern STARTED = Pattern.compile("Tomcat started on port (\\d+)");

    /** Returns when it listens. */
    static Server start(String... javaArguments) {
        List<String> command = new ArrayList<>(List.of(ChildProcess.JAVA));
        command.addAll(List.of(javaArguments));
        command.addAll(List.of("--server.address=127.0.0.1", "--server.port=0"));
        ChildProcess process = ChildProcess.command(command).start();
        return new Server(process, Integer.parseInt(process.awaitOutput(STARTED)));
    }

    @Override
    public void close() {
        process.close();
    }
}
