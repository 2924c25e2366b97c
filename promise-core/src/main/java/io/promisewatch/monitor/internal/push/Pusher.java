package io.promisewatch.monitor.internal.push;

import io.promisewatch.monitor.internal.json.EndpointSource;
import io.promisewatch.monitor.internal.support.LineText;
import io.promisewatch.monitor.internal.support.Threads;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Pushes at an interval, soon after a new problem, and once more when the monitor closes. It has a thread of its own
 * that only reads the monitor's store, so a service that is down or slow costs the application nothing but a bounded
 * wait at its end.
 */
public final class Pusher {
    private static final long TICK = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long EXIT_PATIENCE = TimeUnit.SECONDS.toNanos(3);

    /**
     * Under the agent, the JVM's default monitor is made before Spring's. Both read the environment, but only one should
     * appear in the service, unless the default one has caught something.
     */
    private static volatile boolean applicationHasItsOwn;

    private final EndpointSource monitor;
    private final ReportingSettings.Destination destination;
    private final PushClient client;
    private final BiConsumer<Level, String> log;
    private final boolean isDefault;
    private final Thread thread = Threads.daemon("push", this::run);
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile long exitDeadline;

    // The rest belongs to the thread.
    private boolean isKnownToService;
    private boolean isFailing;

    public Pusher(
            EndpointSource monitor,
            ReportingSettings.Destination destination,
            boolean isDefault,
            BiConsumer<Level, String> log) {
        this.monitor = monitor;
        this.destination = destination;
        this.client = new PushClient(destination);
        this.isDefault = isDefault;
        this.log = log;
    }

    public void start() {
        if (!isDefault) {
            markApplicationsOwn();
        }
        Threads.tryStart(thread);
    }

    private static void markApplicationsOwn() {
        applicationHasItsOwn = true;
    }

    /** Makes the last push, and waits for it for three seconds at most. */
    public void finish() {
        exitDeadline = System.nanoTime() + EXIT_PATIENCE;
        closing.countDown();
        boolean interrupted = Thread.interrupted();
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, EXIT_PATIENCE);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (thread.isAlive()) {
            log.accept(Level.WARNING, "The last push to " + destination.url + " got no answer in time");
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        long interval = destination.interval.toNanos();
        PushBacklog backlog = new PushBacklog(monitor, hostName(), destination.interval);
        long due = System.nanoTime() + (isDefault ? interval : 0);
        long incidents = 0;
        while (!awaitClosing(Math.min(TICK, interval))) {
            long before = incidents;
            incidents = monitor.totals().incidents().count();
            // While the service fails, only the interval counts, so that a storm of problems is no storm of requests.
            if (System.nanoTime() - due >= 0 || (!isFailing && incidents != before && backlog.hasNewProblem())) {
                boolean more = isWanted() && push(backlog, isRedundant()) == Progress.MORE;
                due = System.nanoTime() + (more ? 0 : interval);
            }
        }
        Progress progress = Progress.MORE;
        while (isWanted() && progress != Progress.DONE && exitDeadline - System.nanoTime() > TICK) {
            LockSupport.parkNanos(progress == Progress.BUSY ? TICK : 0);
            progress = push(backlog, true);
        }
    }

    /** What is left to do after a push. */
    private enum Progress {
        DONE,
        MORE,
        BUSY
    }

    private Progress push(PushBacklog backlog, boolean ending) {
        try {
            PushBacklog.PushBody body = backlog.next(ending);
            PushClient.PushOutcome outcome = client.post(body.text());
            if (outcome.isStored()) {
                backlog.acknowledge(body);
                isKnownToService = !ending || !body.complete();
                noteFailure(null);
                return body.complete() ? Progress.DONE : Progress.MORE;
            }
            if (outcome.isTooLarge() && backlog.shrink()) {
                return Progress.MORE;
            }
            noteFailure(outcome.cause());
            return outcome.isBusy() ? Progress.BUSY : Progress.DONE;
        } catch (RuntimeException | OutOfMemoryError e) {
            noteFailure(e.getClass().getName());
            return Progress.DONE;
        }
    }

    private boolean isRedundant() {
        return isDefault && applicationHasItsOwn && monitor.totals().incidents().count() == 0;
    }

    /** A redundant monitor pushes only to tell the service that its run is over. */
    private boolean isWanted() {
        return isKnownToService || !isRedundant();
    }

    /** Logs when pushes begin to fail and when they work again, not each attempt. */
    private void noteFailure(@Nullable String cause) {
        if (cause != null && !isFailing) {
            log.accept(Level.WARNING, LineText.escape("Cannot push to " + destination.url + ": " + cause));
        } else if (cause == null && isFailing) {
            log.accept(Level.INFO, "Pushing to " + destination.url + " works again");
        }
        isFailing = cause != null;
    }

    private boolean awaitClosing(long nanos) {
        try {
            return closing.await(nanos, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            return closing.getCount() == 0;
        }
    }

    /** Asks the resolver last, since that can take longer than a short job runs. */
    private static String hostName() {
        try {
            String named = System.getenv().getOrDefault("HOSTNAME", System.getenv("COMPUTERNAME"));
            Path kernel = Path.of("/proc/sys/kernel/hostname");
            if (named == null && Files.isReadable(kernel)) {
                named = Files.readAllLines(kernel).get(0);
            }
            return named != null ? named : InetAddress.getLocalHost().getHostName();
        } catch (IOException | RuntimeException e) {
            return "unknown";
        }
    }
}
