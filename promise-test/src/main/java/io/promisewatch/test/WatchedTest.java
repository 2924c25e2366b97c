package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.EngineClock;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ResourceBundle;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run of a test, from before its {@code @BeforeEach} methods to after its {@code @AfterEach} methods. */
final class WatchedTest {
    /** The runs of each method that are under way. */
    private static final Map<Method, Runs> RUNNING = new ConcurrentHashMap<>();

    final UnhandledRejections rejections;
    final Engine engine;
    final @Nullable VirtualTime time;
    private final Method method;
    private final boolean alone;
    private final OpenRejections own = new OpenRejections();
    private final TestEngine owner;
    private final WatchedMonitors others;

    /** A trace cannot tell the concurrent runs of one method apart, so they share what other monitors find. */
    private record Runs(int count, WatchedMonitors others) {}

    /** A test that runs {@code alone} installs its engine as the default, and is blamed for any rejection in the JVM. */
    WatchedTest(Method method, boolean alone, boolean virtual) {
        this.method = method;
        this.alone = alone;
        VirtualClock clock = new VirtualClock();
        owner = new TestEngine(virtual ? clock : EngineClock.system(), monitorFor(own));
        engine = owner.engine;
        time = virtual ? new VirtualTime(clock, owner, () -> {}) : null;
        others = RUNNING.merge(
                        method,
                        new Runs(1, new WatchedMonitors()),
                        (runs, unused) -> new Runs(runs.count + 1, runs.others))
                .others;
        rejections = new UnhandledRejections(others);
        others.watch(Monitor.getDefault());
        if (alone) {
            ((MonitorIntake) Monitor.getDefault()).followWork();
            engine.install();
        }
    }

    static MonitorBuilder monitorFor(OpenRejections found) {
        return TestEngine.monitorBuilder()
                .logger(new SilentLogger())
                .listener(found)
                .listener(WatchedTest::logHang);
    }

    /** Closes the engine, and returns the unhandled rejections that the test answers for. */
    List<Incident> finish() {
        owner.close();
        if (alone) {
            // Such as a Spring context's, which has the futures of the requests that the test has sent.
            long deadline = System.nanoTime() + TestEngine.PATIENCE.toNanos();
            others.list()
                    .forEach(monitor -> ((MonitorIntake) monitor).followWork().awaitRest(deadline));
        }
        Runs left = RUNNING.compute(
                method,
                (unused, runs) -> runs == null || runs.count == 1 ? null : new Runs(runs.count - 1, runs.others));
        List<Incident> found = new ArrayList<>(own.list());
        if (left == null) {
            others.collect().stream()
                    .filter(incident -> alone || namesMethod(incident))
                    .forEach(found::add);
        }
        return found;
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
