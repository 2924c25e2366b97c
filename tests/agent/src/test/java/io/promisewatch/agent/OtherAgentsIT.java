package io.promisewatch.agent;

import static io.promisewatch.agent.Jvm.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.jacoco.core.analysis.Analyzer;
import org.jacoco.core.analysis.CoverageBuilder;
import org.jacoco.core.tools.ExecFileLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shop.program.Checkout;

class OtherAgentsIT {
    private static final String OPEN_TELEMETRY = "-javaagent:target/agents/opentelemetry-javaagent.jar";

    /** It exports nothing, and asks no cloud where it runs. */
    private static final List<String> OFFLINE = List.of(
            "-Dotel.traces.exporter=none",
            "-Dotel.metrics.exporter=none",
            "-Dotel.logs.exporter=none",
            "-Dotel.resource.providers.aws.enabled=false",
            "-Dotel.resource.providers.azure.enabled=false",
            "-Dotel.resource.providers.gcp.enabled=false",
            "-Dotel.resource.providers.cloudfoundry.enabled=false",
            "-Dotel.java.enabled.resource.providers=io.opentelemetry.instrumentation.resources.OsResourceProvider");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void itRunsBesideOpenTelemetry(boolean first) throws Exception {
        String output = inOrder(first, OPEN_TELEMETRY).with(OFFLINE).pass("LifeCycle", "HttpClient", "Library");

        assertThat(output).contains("opentelemetry-javaagent - version").doesNotContain("ERROR", "stays off");
        if (first) {
            assertThat(output).doesNotContain("promise-agent:");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void jacocoStillKnowsTheClassesThatItRewrites(boolean first) throws Exception {
        Path data = folder.resolve("jacoco.exec");
        String output = inOrder(first, "-javaagent:target/agents/org.jacoco.agent-runtime.jar=destfile=" + data)
                .run(Checkout.class);

        ExecFileLoader recorded = new ExecFileLoader();
        recorded.load(data.toFile());
        CoverageBuilder coverage = new CoverageBuilder();
        new Analyzer(recorded.getExecutionDataStore(), coverage)
                .analyzeAll(Path.of(Jvm.locationOf(Checkout.class), "shop/program/Checkout.class")
                        .toFile());
        assertThat(coverage.getNoMatchClasses()).isEmpty();
        assertThat(coverage.getBundle("shop").getLineCounter().getCoveredCount())
                .isPositive();
        assertThat(output).containsOnlyOnce(AloneIT.REPORT).doesNotContain("promise-agent:");
    }

    @Test
    void aLaterAgentMayRetransformWhatItHasRewritten() throws Exception {
        assertThat(new Jvm(AGENT, Jvm.otherAgent(folder, "retransform")).run(Checkout.class))
                .containsOnlyOnce(AloneIT.REPORT)
                .doesNotContain("promise-agent:");
    }

    @Test
    void namingItTwiceChangesNothing() throws Exception {
        assertThat(new Jvm(AGENT, AGENT).run(Checkout.class))
                .containsOnlyOnce(AloneIT.REPORT)
                .doesNotContain("promise-agent:");
    }

    private static Jvm inOrder(boolean first, String other) {
        return first ? new Jvm(AGENT, other) : new Jvm(other, AGENT);
    }
}
