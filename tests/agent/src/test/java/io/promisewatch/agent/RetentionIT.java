package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shop.program.CalledByPlugin;
import shop.retention.Bursts;
import shop.retention.Growth;
import shop.retention.Results;
import shop.retention.Table;
import shop.retention.UnderTheTestKit;

/** The agent and the test kit keep none of the application's objects alive, and little of their own. */
class RetentionIT {
    private static final String KINDS = "guava|failureaccess|kafka|slf4j-api|kotlin";
    private static final String KIT = KINDS + "|promise-(core|test).*(?<!tests\\.jar)$|junit|opentest4j|assertj";

    /** Measuring the heap is slow, so one JDK does it. */
    @Test
    void aWholeStackGivesUpAPluginsClassesWhenMemoryIsShort() throws Exception {
        // The JVM then treats every collection as one that is short of memory.
        Jvm jvm = new Jvm(Jvm.AGENT, "-XX:SoftRefLRUPolicyMSPerMB=0", "-Dpromisewatch.traces=full");

        assertThat(jvm.run(CalledByPlugin.class)).isEqualTo("unloaded true, cached\n");
    }

    @ParameterizedTest
    @CsvSource({"V17, FLAG, true", "V17, LATE, true", "V25, FLAG, false", "V25, LATE, false"})
    void howeverAFutureEndsItsObjectsAreCollectedAndTheHeapStaysFlat(Jdk jdk, Mode mode, String measure)
            throws Exception {
        // By default the collector leaves some garbage in place, which would count as live. The longest time that
        // a failure may wait for its handler, 60 grace periods, must be over before the heap counts as settled.
        Jvm jvm = new Jvm(jdk, "-Xmx512m", "-XX:MarkSweepDeadRatio=0", "-Dpromisewatch.monitor.grace=10ms");
        String log = mode.run(jvm, Jvm.AGENT_JAR, KINDS, Table.class, measure);

        assertThat(log.lines()
                        .filter(line -> line.startsWith("dropped at "))
                        .distinct()
                        .toList()
                        .toString())
                .as("the kinds that were watched")
                .contains(
                        "$ByHand.",
                        "$SupplyAsync.",
                        "$Steps.",
                        "$Submitted.",
                        "$Scheduled.",
                        "$ForkJoin.",
                        "$Guava.",
                        "$KafkaBatch.",
                        "$Kotlin.");
        assertAllPassed(log);
        assertWatched(log, Table.class);
    }

    @ParameterizedTest
    @CsvSource({"V17, FLAG", "V17, LATE", "V25, FLAG", "V25, LATE"})
    void burstsOfLargeGarbageFitInASmallHeap(Jdk jdk, Mode mode) throws Exception {
        List<String> bursts = Stream.of(Bursts.Burst.values()).map(Enum::name).toList();
        String log = eachInAHeapOf(
                "128m", jdk, bursts, (jvm, names) -> mode.run(jvm, Jvm.AGENT_JAR, KINDS, Bursts.class, names));

        assertAllPassed(log);
        assertWatched(log, Bursts.class);
    }

    @ParameterizedTest
    @CsvSource({"V17, LATE", "V25, FLAG"})
    void theTestKitLetsATestKeepHundredsOfThousandsOfFinishedFutures(Jdk jdk, Mode mode) throws Exception {
        List<String> tests = List.of("keepsFinishedTasks", "keepsFinishedSuppliers");
        String log = eachInAHeapOf(
                "256m", jdk, tests, (jvm, names) -> mode.run(jvm, Jvm.AGENT_JAR, KIT, UnderTheTestKit.class, names));

        assertAllPassed(log);
        assertWatched(log, UnderTheTestKit.class);
    }

    @ParameterizedTest
    @CsvSource({"V17, FLAG", "V17, LATE"})
    void aBacklogAContextAndAStaticFutureCostLittleMoreThanWithoutTheAgent(Jdk jdk, Mode mode) throws Exception {
        Jvm jvm = new Jvm(jdk, "-Xmx128m", "-XX:+ExitOnOutOfMemoryError", "-XX:SoftRefLRUPolicyMSPerMB=0");

        String log = mode.run(jvm, Jvm.AGENT_JAR, KIT, Growth.class);

        assertAllPassed(log);
        assertWatched(log, Growth.class);
    }

    private interface Program {
        String run(Jvm jvm, String[] checks) throws Exception;
    }

    /** A JVM ends when any of its threads runs out of memory, even if that is caught. The next one goes on from there. */
    private static String eachInAHeapOf(String size, Jdk jdk, List<String> checks, Program program) throws Exception {
        try {
            return program.run(
                    new Jvm(jdk, "-Xmx" + size, "-XX:+ExitOnOutOfMemoryError"), checks.toArray(String[]::new));
        } catch (AssertionError ended) {
            String log = ended.getMessage();
            int passed = results(log).size();
            if (!log.contains("OutOfMemoryError") || passed == checks.size()) {
                throw ended;
            }
            List<String> rest = checks.subList(passed + 1, checks.size());
            return log + "\n" + Results.PREFIX + checks.get(passed) + ": OutOfMemoryError\n"
                    + (rest.isEmpty() ? "" : eachInAHeapOf(size, jdk, rest, program));
        }
    }

    private static List<String> results(String log) {
        return log.lines().filter(line -> line.startsWith(Results.PREFIX)).toList();
    }

    private static void assertAllPassed(String log) {
        List<String> results = results(log);
        List<String> failed =
                results.stream().filter(line -> !line.endsWith(Results.PASSED)).toList();

        assertThat(results).as(log).isNotEmpty();
        assertThat(failed)
                .withFailMessage(
                        "%d of %d checks failed:%n%s", failed.size(), results.size(), String.join("\n", failed))
                .isEmpty();
    }

    private static void assertWatched(String log, Class<?> program) throws IOException {
        assertThat(Planted.missingFrom(log, program.getName().replace('.', '/') + ".java"))
                .as("planted drops that were not reported")
                .isEmpty();
        assertThat(log.lines().filter(line -> line.startsWith("promise-agent:")))
                .as("the agent's messages")
                .isEmpty();
    }
}
