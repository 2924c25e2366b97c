package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a test's main class in a JVM of its own. */
public record Fork(int exitCode, String output) {
    /** Arguments that begin with a hyphen go to the JVM, and the others to the program. */
    public static Fork run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        for (String argument : arguments) {
            command.add(argument.startsWith("-") ? 1 : command.size(), argument);
        }
        Path output = Files.createTempFile("fork", ".log");
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            boolean ended = process.waitFor(4, TimeUnit.MINUTES);
            String text = Files.readString(output).replace(System.lineSeparator(), "\n");
            assertThat(ended).as("the JVM has ended, having printed:%n%s", text).isTrue();
            return new Fork(process.exitValue(), text);
        } finally {
            process.destroyForcibly().waitFor();
            Files.delete(output);
        }
    }

    /** Like {@link #run}, and returns the output of a program that must succeed. */
    public static String output(Class<?> main, String... arguments) throws IOException, InterruptedException {
        Fork fork = run(main, arguments);
        assertThat(fork.exitCode).as("exit code, after:%n%s", fork.output).isZero();
        return fork.output;
    }
}
