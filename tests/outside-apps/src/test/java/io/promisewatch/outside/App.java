package io.promisewatch.outside;

import io.promisewatch.support.ChildProcess;
import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of the built applications, in a JVM of its own. */
final class App implements AutoCloseable {
    static final Path BUILT = Path.of("target/it/apps");
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private final ChildProcess process;

    App(Jdk jdk, Map<String, String> environment, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                jdk.java().toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.language=en"));
        command.addAll(arguments);
        process = ChildProcess.command(command).withVariables(environment).start();
    }

    static Path bootJar(String name) {
        return BUILT.resolve("boot/" + name + "/target/app.jar");
    }

    static App boot(String name, Jdk jdk, Map<String, String> environment, String settings) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("-jar", bootJar(name).toString()));
        arguments.addAll(List.of(settings.strip().split("\\s+")));
        return new App(jdk, environment, arguments);
    }

    /** Returns how a trace names the source line that ends in this comment. */
    static String line(String file, String comment) throws IOException {
        List<String> lines = Files.readAllLines(BUILT.resolve(file));
        int index = IntStream.range(0, lines.size())
                .filter(i -> lines.get(i).endsWith("// " + comment))
                .findFirst()
                .orElseThrow();
        return "(" + Path.of(file).getFileName() + ":" + (index + 1) + ")";
    }

    String log() {
        return process.output();
    }

    /** Waits until the log matches, and returns the pattern's last group. */
    String awaitLog(String regex) {
        return process.awaitOutput(Pattern.compile(regex));
    }

    int awaitExit() {
        return process.awaitExit();
    }

    void terminate() {
        process.terminate();
    }

    @Override
    public void close() {
        process.close();
    }
}
