package io.promisewatch.conformance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import io.promisewatch.Engine;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.graalvm.polyglot.Context;
import org.graalvm.polyglot.HostAccess;
import org.graalvm.polyglot.Source;
import org.graalvm.polyglot.Value;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.condition.EnabledIf;

/** Runs the official suite in GraalJS. All its JavaScript runs in handlers of a real engine's event loop. */
class PromisesAplusTest {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    /** The suite leaves many rejections unhandled on purpose. */
    private static final Logger LOG = Logger.getLogger("io.promisewatch");

    private record Result(String title, String failure) {}

    @TestFactory
    @EnabledIf(value = "io.promisewatch.conformance.Suite#isWanted", disabledReason = Suite.NO_NPM)
    Stream<DynamicTest> theOfficialSuitePasses() throws Exception {
        Suite suite = Suite.install();
        LOG.setLevel(Level.OFF);
        List<Result> results;
        try {
            results = run(suite);
        } finally {
            LOG.setLevel(null);
        }
        return Stream.concat(
                results.stream()
                        .map(result -> dynamicTest(
                                result.title(),
                                () -> assertThat(result.failure())
                                        .as(result.title())
                                        .isNull())),
                Stream.of(dynamicTest(
                        "all of its tests have run",
                        () -> assertThat(results.size()).isEqualTo(872))));
    }

    private static List<Result> run(Suite suite) throws Exception {
        List<Result> results = new CopyOnWriteArrayList<>();
        try (Context js = Context.newBuilder("js")
                        .allowHostAccess(HostAccess.ALL)
                        .option("engine.WarnInterpreterOnly", "false")
                        .build();
                Monitor monitor = Monitor.builder().build();
                Engine engine = Engine.builder()
                        .scheduler(Scheduler.eventLoop())
                        .monitor(monitor)
                        .build()) {
            Value globals = js.eval("js", "globalThis");
            globals.putMember("engine", new EngineForScripts(engine, globals));
            js.eval(own("host.js"));
            js.eval(Source.newBuilder(
                            "js", suite.modules().resolve("sinon/pkg/sinon.js").toFile())
                    .build());
            js.eval(Source.newBuilder(
                            "js", suite.modules().resolve("mocha/mocha.js").toFile())
                    .build());
            js.eval(own("adapter.js"));

            List<String> files = suite.testFiles();
            Function<String, String> read = suite::read;
            BiConsumer<String, String> report = (title, failure) -> results.add(new Result(title, failure));
            onLoop(engine, () -> globals.invokeMember("startSuite", files, read, report));
            // Each timer is an event of its own, so it runs when the handlers that the one before set off have.
            boolean more = true;
            while (more) {
                more = onLoop(engine, () -> globals.invokeMember("runNextTimer").asBoolean());
            }
        }
        return results;
    }

    private static <T> T onLoop(Engine engine, Callable<T> script) throws Exception {
        return engine.resolve(script).then(Callable::call).await(PATIENCE);
    }

    /** As a module, so that it is in strict mode and keeps its names to itself. */
    private static Source own(String name) throws IOException {
        return Source.newBuilder("js", PromisesAplusTest.class.getResource("/" + name))
                .mimeType("application/javascript+module")
                .build();
    }
}
