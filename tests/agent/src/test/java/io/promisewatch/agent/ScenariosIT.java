package io.promisewatch.agent;

import static io.promisewatch.agent.Jvm.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the tests in {@code shop.scenario}, many to a JVM. The property {@code scenarios} picks groups. */
class ScenariosIT {
    private static final String[] PLAIN = {
        "StageMethod",
        "LifeCycle",
        "Stuck",
        "Trace",
        "Library",
        "HttpClient",
        "Transparency",
        "Custody",
        "Signal",
        "Busy",
        "Model",
        "Task",
        "Hang",
        "Backlog",
        "AwaitedWork",
        "Guava",
        "Kafka",
        "Kotlin",
        "AttachedTrace"
    };

    @ParameterizedTest
    @EnumSource
    void everyScenarioPassesAndNeitherTheAgentNorTheJvmPrintsAnything(Jdk jdk) throws Exception {
        String chosen = System.getProperty("scenarios");
        String[] all = chosen != null
                ? chosen.split(",", -1)
                : Stream.concat(Stream.of(PLAIN), Stream.of("Extension", "Spring"))
                        .toArray(String[]::new);

        assertThat(new Jvm(jdk, AGENT).pass(all)).matches("\\d+ scenarios passed\n");
    }

    @Test
    void afterAnAgentThatHasUsedAFutureItWorksInTheSlowerWayAndSaysHowToAvoidThat(@TempDir Path folder)
            throws Exception {
        assertThat(new Jvm(Jvm.otherAgent(folder, "use"), AGENT).pass(PLAIN))
                .matches("promise-agent: .* slower way.* before the other agents.\n\\d+ scenarios passed\n");
    }
}
