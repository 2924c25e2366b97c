package io.promisewatch.spring;

import static org.awaitility.Awaitility.await;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Problem;
import java.time.Duration;
import java.util.List;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

/** What the tests that need no web server share. */
final class Contexts {
    static final ApplicationContextRunner RUNNER = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(PromiseWatchAutoConfiguration.class));

    private Contexts() {}

    /** Waits until the context's monitor has seen so many rejections, and has reported them. */
    static List<Problem> problems(ApplicationContext context, int rejections) {
        Monitor monitor = context.getBean(Monitor.class);
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .until(() -> monitor.totals().rejections() >= rejections);
        monitor.flush();
        return monitor.overview().problems();
    }
}
