package io.promisewatch.spring;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.promisewatch.Engine;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Totals;
import java.util.function.ToLongFunction;

/** Shows the monitor's exact counts as meters. None has a base unit, which Prometheus would append to its name. */
final class MonitorMeters implements MeterBinder {
    private final Engine engine;
    private final Monitor monitor;

    MonitorMeters(Engine engine) {
        this.engine = engine;
        this.monitor = engine.monitor();
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Binding untagged = new Binding(registry, monitor, Tags.empty());
        untagged.counter("promise.rejections", "Failures that began in a promise, handled or not", Totals::rejections);
        untagged.counter(
                "promise.monitor.dropped",
                "What the monitor's limits left out",
                it -> it.dropped().total());
        untagged.gauge("promise.pending", "Promises that wait for an outside event", Totals::pending);
        Gauge.builder("promise.scheduler.queued", engine, Engine::queued)
                .description("Events that wait for one of the scheduler's threads")
                .register(registry);
        Gauge.builder("promise.agent.active", monitor, it -> it.agent().on() ? 1 : 0)
                .description("Whether the agent watches plain futures and tasks")
                .register(registry);
        for (IncidentKind kind : IncidentKind.values()) {
            Binding tagged = new Binding(registry, monitor, Tags.of("kind", Json.name(kind)));
            tagged.counter(
                    "promise.incidents",
                    "Incidents reported",
                    it -> it.incidents(kind).count());
            tagged.counter(
                    "promise.incidents.handled",
                    "Incidents that turned out well after their report",
                    it -> it.incidents(kind).handled());
            tagged.counter(
                    "promise.incidents.lost",
                    "Incidents that nobody can handle any more",
                    it -> it.incidents(kind).lost());
            tagged.gauge(
                    "promise.incidents.open",
                    "Incidents that may yet be handled",
                    it -> it.incidents(kind).open());
        }
    }

    private record Binding(MeterRegistry registry, Monitor monitor, Tags tags) {

        void counter(String name, String description, ToLongFunction<Totals> value) {
            FunctionCounter.builder(name, monitor, it -> (double) value.applyAsLong(it.totals()))
                    .description(description)
                    .tags(tags)
                    .register(registry);
        }

        void gauge(String name, String description, ToLongFunction<Totals> value) {
            Gauge.builder(name, monitor, it -> (double) value.applyAsLong(it.totals()))
                    .description(description)
                    .tags(tags)
                    .register(registry);
        }
    }
}
