package io.promisewatch.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A program that a test or a benchmark has started. Its output goes to a file, so it never blocks on a full pipe. Every
 * wait is bounded and fails with that output. It is killed when it is closed, or at the latest when this JVM ends.
 *
 * <p>It uses only the JDK, because the benchmarks have no test library.
 */
public final class ChildProcess implements AutoCloseable {
    /** The launcher of the JDK that runs this JVM. */
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final long POLL_MILLIS = 10;
    private static final Set<ChildProcess> OPEN = ConcurrentHashMap.newKeySet();

    static {
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> OPEN.stream().filter(child -> child.killAtExit).forEach(ChildProcess::close)));
    }

    private final List<String> command;
    private final Path output = Files.createTempFile("child", ".log");
    private final Path errors = Files.createTempFile("child", ".err");
    private final Process process;
    private final boolean killAtExit;
    private volatile String finalOutput;

    private ChildProcess(Launcher launcher, boolean killAtExit) throws IOException {
        this.command = launcher.builder.command();
        this.killAtExit = killAtExit;
        this.process = launcher.builder
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start();
        OPEN.add(this);
    }

    public static Launcher command(List<String> command) {
        return new Launcher(command);
    }

    /** Returns what it has printed so far, with {@code \n} for a line's end. */
    public String output() {
        return finalOutput != null ? finalOutput : read(output);
    }

    /** Waits until the output matches, and returns the pattern's last group. */
    public String awaitOutput(Pattern pattern) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        long searched = -1;
        for (boolean over = false; ; over = endsWithin(POLL_MILLIS) || System.nanoTime() - deadline > 0) {
            long length = output.toFile().length();
            if (length != searched) {
                searched = length;
                Matcher matcher = pattern.matcher(output());
                if (matcher.find()) {
                    return matcher.group(matcher.groupCount());
                }
            }
            if (over) {
                throw failure("did not print " + pattern);
            }
        }
    }

    /** Waits until it ends, and returns its exit code. */
    public int awaitExit() {
        if (!endsWithin(PATIENCE.toMillis())) {
            throw failure("has not ended");
        }
        return process.exitValue();
    }

    /** Sends SIGTERM, as an orchestrator does, and waits until it ends. */
    public void terminate() {
        process.destroy();
        awaitExit();
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    /** Sends SIGKILL. The output stays readable. */
    @Override
    public synchronized void close() {
        process.destroyForcibly().onExit().join();
        if (OPEN.remove(this)) {
            finalOutput = read(output);
            output.toFile().delete();
            errors.toFile().delete();
        }
    }

    private boolean endsWithin(long millis) {
        try {
            return process.waitFor(millis, MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure("was still awaited when the thread was interrupted");
        }
    }

    private AssertionError failure(String what) {
        String complaints = finalOutput == null ? read(errors) : "";
        return new AssertionError(command.get(0) + " " + what + ". Its output:\n" + output() + complaints);
    }

    private static String read(Path file) {
        try {
            return new String(Files.readAllBytes(file), UTF_8).replace(System.lineSeparator(), "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A command that has not been started yet. */
    public static final class Launcher {
        private final ProcessBuilder builder;

        private Launcher(List<String> command) {
            builder = new ProcessBuilder(List.copyOf(command)).redirectErrorStream(true);
        }

        public Launcher in(Path directory) {
            builder.directory(directory.toFile());
            return this;
        }

        public Launcher withVariables(Map<String, String> environment) {
            builder.environment().putAll(environment);
            return this;
        }

        /** Leaves out the inherited environment variables whose names match. */
        public Launcher withoutVariables(String regex) {
            builder.environment().keySet().removeIf(name -> name.matches(regex));
            return this;
        }

        /** Keeps standard error out of the output. It is still shown if the program fails. */
        public Launcher errorsApart() {
            builder.redirectErrorStream(false);
            return this;
        }

        public ChildProcess start() {
            return start(true);
        }

        /** Runs a program that must succeed, and returns its output. A shutdown hook may call this. */
        public String run() {
            try (ChildProcess child = start(false)) {
                int exitCode = child.awaitExit();
                if (exitCode != 0) {
                    throw child.failure("ended with exit code " + exitCode);
                }
                return child.output();
            }
        }

        private ChildProcess start(boolean killAtExit) {
            try {
                return new ChildProcess(this, killAtExit);
            } catch (IOException e) {
                throw new UncheckedIOException("Cannot start " + builder.command(), e);
            }
        }
    }
}
