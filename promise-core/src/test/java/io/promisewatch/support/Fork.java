package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Runs a test's main class in a JVM of its own. */
public record Fork(int exitCode, String output) {
    /** Arguments that begin with a hyphen go to the JVM, and the others to the program. */
    public static Fork run(Class<?> main, String... arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(
                ChildProcess.JAVA,
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        for (String argument : arguments) {
            command.add(argument.startsWith("-") ? 1 : command.size(), argument);
        }
        try (ChildProcess child = ChildProcess.command(command).start()) {
            return new Fork(child.awaitExit(), child.output());
        }
    }

    /** Like {@link #run}, and returns the output of a program that must succeed. */
    public static String output(Class<?> main, String... arguments) throws IOException, InterruptedException {
        Fork fork = run(main, arguments);
        assertThat(fork.exitCode).as("exit code, after:%n%s", fork.output).isZero();
        return fork.output;
    }
}
