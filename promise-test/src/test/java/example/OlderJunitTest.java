package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OlderJunitTest {
    @Test
    void theSameTestsPassOnJunit5(@TempDir Path folder) throws Exception {
        String classPath = Stream.concat(
                        Stream.of("target/dependency/junit5.jar"),
                        Pattern.compile(File.pathSeparator)
                                .splitAsStream(System.getProperty("java.class.path"))
                                .filter(entry -> !new File(entry).getName().startsWith("junit-")))
                .collect(Collectors.joining(File.pathSeparator));
        Path output = folder.resolve("output");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        "org.junit.platform.console.ConsoleLauncher",
                        "execute",
                        "--fail-if-no-tests",
                        "--select-class=" + ExtensionTest.class.getName(),
                        "--select-class=" + VirtualTimeTest.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("ended").isTrue();
            assertThat(process.exitValue())
                    .as("exit code, after:%n%s", Files.readString(output))
                    .isZero();
        } finally {
            process.destroyForcibly();
        }
    }
}
