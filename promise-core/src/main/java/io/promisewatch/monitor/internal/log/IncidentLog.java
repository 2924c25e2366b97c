package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.support.DeliveryQueue;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;

/** Writes incidents to the log, within its limits and on a thread of its own, since an appender may block. */
public final class IncidentLog {
    private final MonitorConfig config;
    private final LogOutput output;
    private final DeliveryQueue queue = new DeliveryQueue("log", IncidentLog::loggerFailed);

    // Apart, so that quiet incidents cannot use up the alarms' share.
    private final LogLimit alarms;
    private final LogLimit quiet;

    private long dropped;

    public IncidentLog(MonitorConfig config) {
        this.config = config;
        this.output = new LogOutput(config.logger());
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
            write(alarm ? Level.WARNING : Level.DEBUG, () -> LogEvent.report(first));
        }
        return logged;
    }

    public synchronized void closed(Incident incident) {
        // A retraction has the level of its report, so that whoever sees the one sees the other.
        Level alarm = incident.state() == IncidentState.LOST ? Level.ERROR : Level.WARNING;
        write(incident.kind().isAlarm() ? alarm : Level.DEBUG, () -> LogEvent.closing(incident));
    }

    /** Names only the failure's type and place, because its message has not been through the sanitizer. */
    public synchronized void failure(String who, Throwable failure) {
        enqueue(() -> output.write(Level.WARNING, () -> LogEvent.line(LogText.failure(who, failure))));
    }

    /** Like {@link #failure}, for a fault of the monitor's own, whose stack a bug report needs. */
    public synchronized void fault(Throwable fault) {
        // Loads no class on the caller's thread: the fault may be that an undeployed application's no longer load.
        enqueue(() -> output.write(Level.WARNING, () -> LogEvent.line(LogText.fault(fault))));
    }

    public synchronized void warning(String line) {
        write(Level.WARNING, () -> LogEvent.line(line));
    }

    /** Writes a line about the monitor itself. */
    public synchronized void notice(Level level, String line) {
        write(level, () -> LogEvent.line(line));
    }

    /** Writes the summaries that are due, or all of them. Returns whether more are to come. */
    public synchronized boolean summarise(boolean all) {
        if (alarms.owesSummary() || quiet.owesSummary()) {
            alarms.summaries(config.now(), all).forEach(line -> write(Level.WARNING, () -> LogEvent.line(line)));
            quiet.summaries(config.now(), all).forEach(line -> write(Level.DEBUG, () -> LogEvent.line(line)));
        }
        return alarms.owesSummary() || quiet.owesSummary();
    }

    public synchronized long dropped() {
        return dropped;
    }

    /** Whether everything has been written. Until then the monitor must keep its exit hook, which waits for that. */
    public boolean isIdle() {
        return queue.isDrained();
    }

    public void await(long deadline) {
        queue.await(deadline);
    }

    public synchronized void close() {
        dropped += queue.abandon();
    }

    private void write(Level level, Supplier<LogEvent> event) {
        enqueue(() -> output.write(level, event));
    }

    private void enqueue(Runnable writing) {
        if (!queue.offer(writing)) {
            dropped++;
        }
    }

    private static void loggerFailed(Throwable failure) {
        System.err.println(LogText.failure("The logger of " + LogOutput.NAME, failure));
    }
}
