package io.promisewatch.spring;

import static io.promisewatch.spring.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.monitor.Monitor;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;

class MetersTest {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);

    @Test
    void theManualListsExactlyTheMetersWithTheirTypesTagsAndScrapedNames() {
        RUNNER.run(context -> {
            bind(context);
            Promise.resolve(1).named("one").await();
            List<List<String>> rows = Manual.rows("endpoint.md", "promise\\..*");

            await().untilAsserted(() -> assertThat(
                            registry.getMeters().stream().map(MetersTest::row).distinct())
                    .containsExactlyInAnyOrderElementsOf(
                            rows.stream().map(row -> row.subList(0, 3)).toList()));
            assertThat(registry.getMeters())
                    .allSatisfy(
                            meter -> assertThat(meter.getId().getDescription()).isNotBlank());
            assertThat(registry.scrape())
                    .contains(rows.stream()
                            .map(row -> "# TYPE " + row.get(3) + " ")
                            .toList());
        });
    }

    @Test
    void eachKindStartsAtZeroAndAnIncidentMovesFromOpenToHandledOrLost() {
        RUNNER.run(context -> {
            bind(context);
            assertThat(registry.get("promise.incidents").functionCounters())
                    .extracting(FunctionCounter::count)
                    .containsExactly(0.0, 0.0, 0.0, 0.0);

            List<Promise<Object>> failed = IntStream.range(0, 3)
                    .mapToObj(i -> Promise.reject(new IOException()))
                    .toList();
            Deferred<Object> pending = Promise.defer();
            Contexts.problems(context, 3);
            failed.get(0).orElse("late").await();
            context.getBean(Monitor.class).check();
            assertThat(registry.scrape())
                    .contains(
                            "promise_rejections_total 3.0",
                            "promise_pending 1.0",
                            "promise_incidents_total{kind=\"unhandled\"} 3.0",
                            "promise_incidents_handled_total{kind=\"unhandled\"} 1.0",
                            "promise_incidents_open{kind=\"unhandled\"} 2.0");

            context.getBean(Monitor.class).close();
            assertThat(registry.scrape()).contains("promise_incidents_lost_total{kind=\"unhandled\"} 2.0");
            // Used here, so that the collector leaves them alone until now.
            assertThat(failed).doesNotContain(pending.promise());
        });
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void namesPastTheLimitShareOneTimerWithOneWarning(CapturedOutput log) {
        DurationMeters meters = new DurationMeters();
        meters.bindTo(registry);
        IntStream.range(0, 1000).forEach(i -> meters.settled("order " + i, Duration.ofMillis(5), true));
        meters.settled("order 0", Duration.ofMillis(7), false);

        assertThat(registry.get("promise.duration").tag("outcome", "fulfilled").timers())
                .hasSize(DurationMeters.MAX_NAMES + 1);
        assertThat(registry.get("promise.duration").tag("name", "other").timer().count())
                .isEqualTo(900);
        assertThat(registry.get("promise.duration")
                        .tags("name", "order 0", "outcome", "rejected")
                        .timer()
                        .totalTime(TimeUnit.MILLISECONDS))
                .isEqualTo(7);
        assertThat(log.getOut()).containsOnlyOnce("more than 100 names");
    }

    private void bind(ApplicationContext context) {
        context.getBeanProvider(MeterBinder.class).forEach(binder -> binder.bindTo(registry));
    }

    private static List<String> row(Meter meter) {
        Meter.Id id = meter.getId();
        return List.of(
                id.getName(),
                Json.name(id.getType()),
                id.getTags().stream().map(Tag::getKey).collect(Collectors.joining(", ")));
    }
}
