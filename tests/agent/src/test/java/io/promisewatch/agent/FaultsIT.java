package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import shop.program.AtTheStacksEnd;
import shop.program.UnderFaults;

/** A fault in a hook never reaches the program. */
class FaultsIT {
    private static final String RESULTS = "results [a, c, failed, failed, g, failed, failed, failed, failed, h]";

    private static FaultyAgent agent;

    @BeforeAll
    static void spoilTheAgent(@TempDir Path folder) throws IOException {
        agent = FaultyAgent.in(folder);
    }

    @ParameterizedTest
    @EnumSource
    void aFaultInAnyEntryChangesNoResultRaisesNoAlarmAndIsSaidOnceWithItsStack(Jdk jdk) throws Exception {
        String output = run(jdk, agent.entries());

        assertThat(agent.entries()).hasSizeGreaterThan(40);
        assertThat(lines(output, "results")).hasSameSizeAs(agent.entries()).containsOnly(RESULTS);
        assertThat(agent.entries())
                .allSatisfy(entry -> assertThat(output)
                        .containsOnlyOnce("promise-agent: could not follow a future in " + entry
                                + ", so reports may be missing: java.lang.AssertionError\n"
                                + "\tat java.base/java.util.concurrent.PromiseWatch" + entry + "("));
        assertThat(lines(output, "alarm")).containsExactly("alarm dropped future", "alarm dropped task");
    }

    @ParameterizedTest
    @EnumSource
    void aHookThatRunsOutOfStackLeavesNoClassOfTheJdkBroken(Jdk jdk) throws Exception {
        assertThat(new Jvm(jdk, Jvm.AGENT).run(AtTheStacksEnd.class)).contains("reflection works");
    }

    @Test
    void anEntryThatKeepsFailingSwitchesOffItsKindAndNoOther() throws Exception {
        String output = run(Jdk.V17, Collections.nCopies(120, "CompletableHooks.derived"));

        assertThat(output)
                .containsOnlyOnce("does not watch CompletableFuture, because CompletableHooks.derived has failed");
        assertThat(lines(output, "results")).containsOnly(RESULTS);
        assertThat(lines(output, "alarm")).containsExactly("alarm dropped task");
    }

    private static String run(Jdk jdk, Collection<String> entries) throws Exception {
        return new Jvm(jdk, "-Xverify:all", "-javaagent:" + agent.jar())
                .run(
                        Jvm.librariesNamed("guava|failureaccess|promise-core"),
                        UnderFaults.class.getName(),
                        entries.toArray(String[]::new));
    }

    private static List<String> lines(String output, String first) {
        return output.lines().filter(line -> line.startsWith(first + " ")).toList();
    }
}
