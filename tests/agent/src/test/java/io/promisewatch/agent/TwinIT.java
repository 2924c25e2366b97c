package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.promisewatch.support.Jdk;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import shop.twin.Observations;

/** All that the programs in {@code shop.twin} can observe is the same with the agent as without it. */
class TwinIT {
    @ParameterizedTest
    @EnumSource
    void withoutTheAgentEveryProgramPasses(Jdk jdk) throws Exception {
        Map<String, String> observations = TwinRun.bare(jdk).observations();

        assertThat(observations.entrySet())
                .filteredOn(entry -> entry.getValue().startsWith(Observations.BROKEN))
                .isEmpty();
        assertThat(observations.get("EarlyProperties: the common pool's parallelism"))
                .isEqualTo("3");
        assertThat(observations.get("EarlyProperties: the log manager")).isEqualTo("Manager");
    }

    @ParameterizedTest
    @CsvSource({"V17, FLAG", "V17, LATE", "V25, FLAG", "V25, LATE"})
    void aWatchedProgramObservesWhatABareOneDoes(Jdk jdk, Mode mode) throws Exception {
        TwinRun watched = TwinRun.of(jdk, mode, Jvm.AGENT_JAR);
        List<String> differences = watched.differencesFrom(TwinRun.bare(jdk));
        List<String> unreported = watched.unreportedDrops();

        assertSoftly(softly -> {
            softly.assertThat(differences)
                    .withFailMessage(
                            "%d observations differ on %s, %s:%s",
                            differences.size(), jdk, mode, String.join("", differences))
                    .isEmpty();
            softly.assertThat(unreported)
                    .as("planted drops that were not reported")
                    .isEmpty();
            // A sandbox that hides the agent's classes may be left alone, with a message.
            softly.assertThat(watched.log()
                            .lines()
                            .filter(line -> line.startsWith("promise-agent:")
                                    && !line.matches(".*shop\\.twin\\.(Plugin|AllowList).*")))
                    .as("the agent's messages")
                    .isEmpty();
        });
    }
}
