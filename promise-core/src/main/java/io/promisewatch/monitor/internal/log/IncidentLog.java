package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.support.DeliveryQueue;
import io.promisewatch.monitor.internal.support.ExitHook;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Writes incidents to the log, within its limits and on a thread of its own, since an appender may block. */
public final class IncidentLog {
    private static final String NAME = "io.promisewatch";

    private final MonitorConfig config;
    private final DeliveryQueue queue = new DeliveryQueue("log", IncidentLog::loggerFailed);

    // Apart, so that quiet incidents cannot use up the alarms' share.
    private final LogLimit alarms;
    private final LogLimit quiet;

    private long dropped;
    private volatile @Nullable Logger logger;

    public IncidentLog(MonitorConfig config) {
        this.config = config;
        this.logger = config.logger();
        this.alarms = new LogLimit(config.logPerMinute());
        this.quiet = new LogLimit(config.logPerMinute());
    }

    /** Returns whether the first of the incidents is logged. */
    public synchronized boolean reported(LogLimit.Window problem, Incident first, long incidents) {
        boolean alarm = first.kind().isAlarm();
        summarise(false);
        boolean logged = (alarm ? alarms : quiet).admit(problem, first, incidents, config.now());
        // What nobody expects in the log is not missing from it, and must not look like a monitor at its limit.
        if (alarm && config.logPerMinute() > 0) {
            dropped += logged ? incidents - 1 : incidents;
        }
        if (logged) {
            write(alarm ? Level.WARNING : Level.DEBUG, first::toString);
        }
        return logged;
    }

    public synchronized void closed(Incident incident) {
        // A retraction has the level of its report, so that whoever sees the one sees the other.
        Level alarm = incident.state() == IncidentState.LOST ? Level.ERROR : Level.WARNING;
        write(incident.kind().isAlarm() ? alarm : Level.DEBUG, () -> LogText.closing(incident));
    }

    /** Names only the failure's type and place, because its message has not been through the sanitizer. */
    public synchronized void failure(String who, Throwable failure) {
        write(Level.WARNING, () -> LogText.failure(who, failure));
    }

    /** Writes the summaries that are due, or all of them. Returns whether more are to come. */
    public synchronized boolean summarise(boolean all) {
        if (alarms.owesSummary() || quiet.owesSummary()) {
            alarms.summaries(config.now(), all).forEach(line -> write(Level.WARNING, () -> line));
            quiet.summaries(config.now(), all).forEach(line -> write(Level.DEBUG, () -> line));
        }
        return alarms.owesSummary() || quiet.owesSummary();
    }

    public synchronized long dropped() {
        return dropped;
    }

    public void await(long deadline) {
        queue.await(deadline);
    }

    public synchronized void close() {
        dropped += queue.abandon();
    }

    private void write(Level level, Supplier<String> text) {
        if (!queue.offer(() -> log(level, text))) {
            dropped++;
        }
    }

    private void log(Level level, Supplier<String> text) {
        if (config.logger() == null && closesItselfAtExit() && ExitHook.isJvmEnding()) {
            if (level != Level.DEBUG) {
                System.err.println(level + ": " + text.get());
            }
            return;
        }
        Logger target = logger;
        if (target == null) {
            target = System.getLogger(NAME);
            logger = target;
        }
        if (target.isLoggable(level)) {
            target.log(level, text.get());
        }
    }

    /** The JDK's logging and Log4j take their handlers down in a shutdown hook that races with ours. */
    private static boolean closesItselfAtExit() {
        Class<?> backend = System.LoggerFinder.getLoggerFinder().getClass();
        return backend.getClassLoader() == null || backend.getName().startsWith("org.apache.logging.");
    }

    private static void loggerFailed(Throwable failure) {
        System.err.println(LogText.failure("The logger of " + NAME, failure));
    }
}
