package example;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.ChildProcess;
import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OlderJunitTest {
    @Test
    void theSameTestsPassOnJunit5() {
        String classPath = Stream.concat(
                        Stream.of("target/dependency/junit5.jar"),
                        Pattern.compile(File.pathSeparator)
                                .splitAsStream(System.getProperty("java.class.path"))
                                .filter(entry -> !new File(entry).getName().startsWith("junit-")))
                .collect(Collectors.joining(File.pathSeparator));
        String output = ChildProcess.command(List.of(
                        ChildProcess.JAVA,
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        "org.junit.platform.console.ConsoleLauncher",
                        "execute",
                        "--fail-if-no-tests",
                        "--select-class=" + ExtensionTest.class.getName(),
                        "--select-class=" + VirtualTimeTest.class.getName()))
                .run();

        assertThat(output).contains(" 0 tests failed");
    }
}
