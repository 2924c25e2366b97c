package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Monitor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run of a test, from before its {@code @BeforeEach} methods to after its {@code @AfterEach} methods. */
final class WatchedTest {
    /** How many runs of each method are under way. */
    private static final Map<Method, Integer> RUNNING = new ConcurrentHashMap<>();

    final UnhandledRejections rejections = new UnhandledRejections();
    final Engine engine;
    final @Nullable VirtualTime time;

    private final Method method;
    private final boolean alone;
    private final OpenRejections own = new OpenRejections();
    private final TestEngine owner;

    /** A test that runs {@code alone} installs its engine as the default, and is blamed for any rejection in the JVM. */
    WatchedTest(Method method, boolean alone, boolean virtual) {
        this.method = method;
        this.alone = alone;
        VirtualClock clock = new VirtualClock();
        owner = new TestEngine(
                virtual ? clock : EngineClock.system(),
                TestEngine.monitorBuilder()
                        .logger(new SilentLogger())
                        .listener(own)
                        .listener(WatchedTest::logHang));
        engine = owner.engine;
        time = virtual ? new VirtualTime(clock, owner, () -> {}) : null;
        rejections.watch(Monitor.getDefault());
        RUNNING.merge(method, 1, Integer::sum);
        if (alone) {
            engine.install();
        }
    }

    /** Closes the engine, and throws if the test left an unexpected rejection or lacks an expected one. */
    void finish() {
        owner.close();
        boolean lastRun =
                RUNNING.compute(method, (unused, runs) -> runs == null || runs == 1 ? null : runs - 1) == null;
        List<Incident> found = new ArrayList<>(own.list());
        rejections.collect().stream()
                .filter(incident -> alone || (lastRun && namesMethod(incident)))
                .forEach(found::add);
        rejections.verify(found);
    }

    private boolean namesMethod(Incident incident) {
        return incident.trace().stream()
                .flatMap(segment -> segment.frames().stream())
                .anyMatch(frame ->
                        frame.className().equals(method.getDeclaringClass().getName())
                                && (frame.method().equals(method.getName())
                                        || frame.method().startsWith("lambda$" + method.getName() + "$")));
    }

    /** Stuck promises and blocked handlers fail no test. They are logged, since they explain a test that hangs. */
    private static void logHang(Incident incident) {
        if (incident.kind() == IncidentKind.BLOCKED
                || (incident.kind() == IncidentKind.STUCK && incident.state() == IncidentState.OPEN)) {
            System.getLogger("io.promisewatch").log(System.Logger.Level.WARNING, incident.toString());
        }
    }

    /** A rejection is either expected or in the test's failure, so the log need not have it. */
    private static final class SilentLogger implements System.Logger {
        @Override
        public String getName() {
            return "io.promisewatch";
        }

        @Override
        public boolean isLoggable(Level level) {
            return false;
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {}

        @Override
        public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {}
    }
}
