package shop.scenario;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs the named groups of scenarios in this JVM, which has the agent. They are outside of its packages for that. */
public final class Scenarios {
    private static final List<Logger> SILENCED =
            List.of(Logger.getLogger("io.promisewatch"), Logger.getLogger("com.github.benmanes.caffeine"));

    private Scenarios() {}

    public static void main(String[] groups) {
        ((ch.qos.logback.classic.Logger) org.slf4j.LoggerFactory.getLogger("ROOT"))
                .setLevel(ch.qos.logback.classic.Level.OFF);
        SILENCED.forEach(logger -> logger.setLevel(Level.OFF));
        TestExecutionSummary summary = run(Arrays.stream(groups)
                .map(group -> "shop.scenario." + group + "Scenarios")
                .toList());
        summary.printFailuresTo(new PrintWriter(System.out, true, Charset.defaultCharset()), 8);
        System.out.println(summary.getTestsSucceededCount() + " scenarios passed");
        System.exit(summary.getTotalFailureCount() == 0 && summary.getTestsSucceededCount() > 0 ? 0 : 1);
    }

    static TestExecutionSummary run(List<String> classes) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(classes.stream()
                                        .map(DiscoverySelectors::selectClass)
                                        .toList())
                                .build(),
                        listener);
        return listener.getSummary();
    }
}
