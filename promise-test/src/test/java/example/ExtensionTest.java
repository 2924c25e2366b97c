package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.promisewatch.Engine;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

class ExtensionTest {
    private static final String PASSED = "passed";
    private static final String LEFT_ONE = "The test left 1 unhandled rejection:";
    private static final Map<String, String> PARALLEL = Map.of(
            "junit.jupiter.execution.parallel.enabled", "true",
            "junit.jupiter.execution.parallel.mode.default", "concurrent",
            "junit.jupiter.execution.parallel.config.strategy", "fixed",
            "junit.jupiter.execution.parallel.config.fixed.parallelism", "6");
    private static final Map<String, String> PLAIN = run(Samples.Plain.class, Map.of());

    /** Returns each test's failure message by its method's name. */
    private static Map<String, String> run(Class<?> samples, Map<String, String> configuration) {
        Map<String, String> results = Collections.synchronizedMap(new TreeMap<>());
        TestExecutionListener listener = new TestExecutionListener() {
            @Override
            public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                if (test.getSource().orElse(null) instanceof MethodSource source) {
                    // Of a method's several runs, one that failed counts.
                    results.merge(
                            source.getMethodName(),
                            result.getThrowable()
                                    .map(thrown -> thrown.getMessage()
                                            + (thrown.getSuppressed().length == 0 ? "" : " and more"))
                                    .orElse(PASSED),
                            (one, other) -> one.equals(PASSED) ? other : one);
                }
            }
        };
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectClass(samples))
                                .configurationParameters(configuration)
                                .build(),
                        listener);
        return results;
    }

    @Test
    void aDroppedRejectionFailsTheTestWithItsStitchedTrace() {
        assertThat(PLAIN.get("dropsAChain"))
                .containsSubsequence(
                        LEFT_ONE,
                        "java.lang.IllegalStateException: card declined",
                        "dropped at example.Samples$Plain.dropsAChain(Samples.java:",
                        "at example.Samples.charge(Samples.java:",
                        "from execution context",
                        "at example.Samples$Plain.dropsAChain(Samples.java:")
                .doesNotContain("org.junit", "io.promisewatch");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "dropsSlowWork",
                "dropsWorkThatJoinsAFuture",
                "dropsOnAnotherThread",
                "dropsAFieldsPromise",
                "neverKeepsItsWord",
                "dropsInADynamicTest"
            })
    void itFailsHoweverTheRejectionCameAbout(String test) {
        assertThat(PLAIN.get(test)).startsWith(LEFT_ONE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"handlesAfterTheGracePeriod", "leavesWhatIsNoAlarm", "expectsOne", "expectsAStorm"})
    void itRaisesNoFalseAlarm(String test) {
        assertThat(PLAIN).containsEntry(test, PASSED);
    }

    @Test
    void manyAreCountedAndTenAreShown() {
        assertThat(PLAIN.get("dropsMany"))
                .startsWith("The test left 25 unhandled rejections:")
                .endsWith("... 15 more");
    }

    @Test
    void anExpectationCoversOnlyWhatItNamesAndMustComeTrue() {
        assertThat(PLAIN.get("expectsAnother"))
                .startsWith(LEFT_ONE)
                .endsWith(
                        "Expected an unhandled java.lang.IllegalStateException whose message contains \"expired\", but there was none.");
    }

    @Test
    void lifecycleMethodsCountAndTheDefaultEngineIsGivenBack() {
        Engine before = Engine.getDefault();

        assertThat(run(Samples.Lifecycle.class, Map.of()).get("isInnocentItself"))
                .startsWith(LEFT_ONE);
        assertThat(Engine.current()).isSameAs(before);
    }

    @Test
    void aConstructorIsToldWhereTheParametersBelong() {
        assertThat(run(Samples.TooEarly.class, Map.of()).get("neverRuns")).contains("VirtualTime belongs to one test");
    }

    @Test
    void whatAnApplicationsOwnEngineDropsDuringTheTestCounts() {
        Map<String, String> results = run(Samples.Contexts.class, Map.of());

        assertThat(results.remove("dropsNothing")).isEqualTo(PASSED);
        assertThat(results.values())
                .hasSize(3)
                .allSatisfy(message -> assertThat(message).startsWith(LEFT_ONE).contains("card declined"));
    }

    @Test
    void parallelTestsAnswerOnlyForTheirOwnRejections() {
        Map<String, String> results = run(Samples.Parallel.class, PARALLEL);

        assertThat(results.get("dropsAChain")).startsWith(LEFT_ONE).contains("card declined");
        assertThat(results.get("dropsOnAnotherThread")).startsWith(LEFT_ONE).contains("elsewhere");
        assertThat(results)
                .containsEntry("dropsNothing", PASSED)
                .containsEntry("hasItsOwnTimeOnAThreadOfItsOwn", PASSED);
    }

    @Test
    void anIsolatedTestAmongParallelOnesHasTheDefaultMonitor() {
        assertThat(run(Samples.Alone.class, PARALLEL)).containsEntry("hasTheDefaultMonitor", PASSED);
    }

    @Test
    void aRejectionInAFieldsInitialiserFailsItsTestAloneAndAmongParallelOnes() {
        assertThat(run(Samples.DropsInAField.class, Map.of()).get("isInnocentItself"))
                .startsWith(LEFT_ONE);
        assertThat(run(Samples.DropsInAField.class, PARALLEL).get("isInnocentItself"))
                .startsWith(LEFT_ONE);
    }

    @Test
    void aRejectionInAnEarlierOfSeveralConcurrentRunsIsNotLost() {
        assertThat(run(Samples.ConcurrentRuns.class, PARALLEL).get("dropsInTheEarlierRun"))
                .contains("in the earlier run");
    }

    @Test
    void autodetectionTurnsItOnForEveryTestAndAnAbortedOneStaysAborted() {
        assertThat(run(Samples.NotAnnotated.class, Map.of("junit.jupiter.extensions.autodetection.enabled", "true")))
                .hasEntrySatisfying(
                        "dropsAChain", message -> assertThat(message).startsWith(LEFT_ONE))
                .containsEntry("aborts", "not here");
    }
}
