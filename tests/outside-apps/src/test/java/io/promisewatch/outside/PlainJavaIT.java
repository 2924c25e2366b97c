package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlainJavaIT {
    private static final String SOURCE = "plain/src/main/java/outside/Main.java";
    private static final Path TARGET = App.BUILT.resolve("plain/target");

    /** The core alone: its annotations are not needed to run. */
    private static final String JARS = TARGET.resolve("app.jar")
            + File.pathSeparator
            + TARGET.resolve("dependency/promise-core-" + System.getProperty("version.promisewatch") + ".jar");

    @ParameterizedTest
    @CsvSource({"V17, false", "V17, true", "V25, false", "V25, true"})
    void aFailureDroppedAsMainReturnsIsLoggedWithItsLines(Jdk jdk, boolean modular) throws Exception {
        List<String> arguments =
                modular ? List.of("-p", JARS, "-m", "outside/outside.Main") : List.of("-cp", JARS, "outside.Main");
        try (App app = new App(jdk, Map.of(), arguments)) {
            assertThat(app.awaitExit()).as(app.log()).isZero();
            assertThat(app.log())
                    .containsSubsequence(
                            "module " + (modular ? "io.promisewatch" : "null"),
                            "answer 42",
                            "Potentially unhandled rejection [1] java.io.IOException: mail server down",
                            App.line(SOURCE, "thrown"),
                            "from execution context",
                            App.line(SOURCE, "attached"),
                            "Lost rejection [1]");
        }
    }

    @Test
    void aBadEnvironmentVariableStopsTheProgramWithItsCause() throws Exception {
        try (App app = new App(
                Jdk.V17, Map.of("PROMISEWATCH_MONITOR_STUCK_AFTER", "soon"), List.of("-cp", JARS, "outside.Main"))) {
            assertThat(app.awaitExit()).isOne();
            assertThat(app.log())
                    .contains("Invalid value 'soon' for promisewatch.monitor.stuck-after: must be a duration");
        }
    }
}
