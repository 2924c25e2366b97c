package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** One of the built applications, in a JVM of its own. */
final class App implements AutoCloseable {
    static final Path BUILT = Path.of("target/it/apps");
    static final Duration PATIENCE = Duration.ofMinutes(2);

    private final Path output = Files.createTempFile(Path.of("target"), "app", ".log");
    private final Process process;

    App(Jdk jdk, Map<String, String> environment, List<String> arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                jdk.java().toString(),
                "-Xmx128m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-Duser.language=en"));
        command.addAll(arguments);
        ProcessBuilder builder =
                new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(output.toFile());
        builder.environment().putAll(environment);
        process = builder.start();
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

    String log() throws IOException {
        return Files.readString(output, StandardCharsets.ISO_8859_1);
    }

    /** Waits until the log matches, and returns the pattern's last group. */
    String awaitLog(String regex) throws IOException {
        Pattern pattern = Pattern.compile(regex);
        await().atMost(PATIENCE)
                .until(() -> !process.isAlive() || pattern.matcher(log()).find());
        Matcher matcher = pattern.matcher(log());
        assertThat(matcher.find()).as("%s is in:%n%s", regex, log()).isTrue();
        return matcher.group(matcher.groupCount());
    }

    int awaitExit() throws IOException, InterruptedException {
        assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
                .as("the JVM has ended, after:%n%s", log())
                .isTrue();
        return process.exitValue();
    }

    /** Sends SIGTERM, as an orchestrator does. */
    void terminate() throws IOException, InterruptedException {
        process.destroy();
        awaitExit();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
