package io.promisewatch.monitor;

import static java.util.Objects.requireNonNull;

import io.promisewatch.monitor.internal.capture.AttachedTrace;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.capture.Tracer;
import io.promisewatch.monitor.internal.config.MonitorConfig;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import io.promisewatch.monitor.internal.intake.FutureVerdict;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.intake.Rejection;
import io.promisewatch.monitor.internal.intake.SchedulerThread;
import io.promisewatch.monitor.internal.intake.WorkInFlight;
import io.promisewatch.monitor.internal.json.EndpointSource;
import io.promisewatch.monitor.internal.json.RunDescription;
import io.promisewatch.monitor.internal.log.IncidentLog;
import io.promisewatch.monitor.internal.log.UsageWarnings;
import io.promisewatch.monitor.internal.push.Pusher;
import io.promisewatch.monitor.internal.push.ReportingSettings;
import io.promisewatch.monitor.internal.report.RejectionDetails;
import io.promisewatch.monitor.internal.report.ReportBuilder;
import io.promisewatch.monitor.internal.store.IncidentStore;
import io.promisewatch.monitor.internal.store.ListenerQueues;
import io.promisewatch.monitor.internal.support.ExitHook;
import io.promisewatch.monitor.internal.support.Threads;
import io.promisewatch.monitor.internal.tracking.Faults;
import io.promisewatch.monitor.internal.tracking.RejectionTracker;
import io.promisewatch.monitor.internal.tracking.SourceTracker;
import io.promisewatch.monitor.internal.tracking.Sweeper;
import io.promisewatch.monitor.internal.tracking.ThreadTracker;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The one implementation of the monitor: it wires the parts together, and owns their life cycle. */
final class RecordingMonitor implements Monitor, MonitorIntake, EndpointSource {

    /*
     * Promises tell three trackers of rejections, pending sources and scheduler threads, which costs them an array slot
     * and no lock. The sweeper's thread visits the trackers several times a second. What they find due becomes a Report,
     * which is text; the store numbers and stores it, and passes it to the log and the listeners, each of which has a
     * queue and a thread of its own. Code of the user's (getMessage, a sanitizer, a listener, an appender) thus never
     * runs on a promise's thread, nor under a lock that one could need.
     */

    private static final long PATIENCE = TimeUnit.SECONDS.toNanos(5);

    /** How long closing waits for handlers that are running, and may yet handle or throw something. */
    private static final long HANDLER_PATIENCE = TimeUnit.MILLISECONDS.toNanos(500);

    private static final int MAX_UNLINKED_SWEEPS = 10;

    private final MonitorConfig config;
    private final RunDescription run;
    private final Stitcher stitcher;
    private final FrameFilter filter;
    private final Tracer tracer;
    private final IncidentLog log;
    private final UsageWarnings warnings;
    private final ListenerQueues listeners;
    private final IncidentStore store;
    private final Sweeper sweeper;
    private final Faults faults;
    private final RejectionTracker rejections;
    private final SourceTracker sources;
    private final ThreadTracker threads;
    private final ReentrantLock sweeping = new ReentrantLock();
    private final AtomicInteger unlinkedSweeps = new AtomicInteger();

    private final AtomicBoolean closed = new AtomicBoolean();

    private volatile Supplier<@Nullable Supplier<RequestContext>> contextSource = () -> null;
    private final AtomicReference<@Nullable WorkInFlight> followedWork = new AtomicReference<>();

    /** Whether the tracer's budget or the log's summaries need another sweep. */
    private volatile boolean housekeeping;

    private volatile Runnable lastPush = () -> {};

    RecordingMonitor(MonitorConfig config, RunDescription run) {
        this.config = config;
        this.run = run;
        filter = new FrameFilter(config.includedPackages(), config.excludedPackages());
        log = new IncidentLog(config);
        faults = new Faults(log::fault);
        warnings = new UsageWarnings(log, new Stitcher(filter));
        listeners = new ListenerQueues(log);
        config.listeners().forEach(listeners::add);
        store = new IncidentStore(listeners, log);
        sweeper = new Sweeper(
                config.tick(),
                () -> sweep(false, false),
                () -> isIdle() && log.isIdle(),
                config.shutdownHook() ? new ExitHook(this::close) : null);
        tracer = new Tracer(config.traces(), filter, config.ticker(), this::budgetSpent);
        ReportBuilder reports = new ReportBuilder(config, filter, tracer);
        stitcher = reports.stitcher();
        rejections = new RejectionTracker(config, reports, store, sweeper, faults);
        sources = new SourceTracker(config, reports, store, sweeper, faults);
        threads = new ThreadTracker(config, reports, store);
    }

    boolean isClosed() {
        return closed.get();
    }

    void startPushing(ReportingSettings.Destination destination, boolean isDefault) {
        Pusher pusher = new Pusher(this, destination, isDefault, log::notice);
        // The sweeper's hook is there only while something is watched, and the last push is due in any case.
        ExitHook hook = new ExitHook(this::close);
        lastPush = () -> {
            pusher.finish();
            hook.remove();
        };
        if (config.shutdownHook()) {
            hook.add();
        }
        pusher.start();
    }

    @Override
    public RunDescription run() {
        return run;
    }

    @Override
    public AgentStatus agent() {
        return Monitor.super.agent();
    }

    @Override
    public Tracer tracer() {
        return tracer;
    }

    @Override
    public FrameFilter frameFilter() {
        return filter;
    }

    @Override
    public Rejection rejected(
            Throwable reason, TraceStep origin, boolean thrown, @Nullable Supplier<RequestContext> context) {
        if (!config.enabled() || reason instanceof CancellationException) {
            return Rejection.NONE;
        }
        if (closed.get()) {
            return successor().rejected(reason, origin, thrown, context);
        }
        origin.failed();
        attachTrace(reason, origin);
        return rejections.track(new RejectionDetails(reason, origin, thrown, context, config.now()));
    }

    @Override
    public Rejection futureFailed(
            Throwable reason, TraceStep origin, @Nullable Supplier<RequestContext> context, FutureVerdict verdict) {
        if (!config.enabled()) {
            return Rejection.NONE;
        }
        if (closed.get()) {
            return successor().futureFailed(reason, origin, context, verdict);
        }
        origin.failed();
        RejectionDetails failure = new RejectionDetails(reason, origin, false, context, config.now());
        failure.judged(verdict);
        return rejections.track(failure);
    }

    /** Returns the monitor for the failures that come after this one is closed. */
    private RecordingMonitor successor() {
        return followedWork.get() == null ? DefaultMonitors.current() : DefaultMonitors.afterTests();
    }

    @Override
    public void attachTrace(Throwable reason, TraceStep origin) {
        if (config.attachTraces()) {
            AttachedTrace.attach(reason, origin, stitcher);
        }
    }

    @Override
    public @Nullable Supplier<RequestContext> recordContext() {
        return contextSource.get();
    }

    @Override
    public void recordContextWith(Supplier<@Nullable Supplier<RequestContext>> source) {
        contextSource = source;
    }

    @Override
    public WorkInFlight followWork() {
        followedWork.compareAndSet(null, new WorkInFlight());
        return requireNonNull(followedWork.get());
    }

    @Override
    public @Nullable WorkInFlight followedWork() {
        return followedWork.get();
    }

    @Override
    public PendingWork pendingWork() {
        return sources.dump();
    }

    @Override
    public PendingSource.Ticket pending(PendingSource source) {
        return config.enabled() && !closed.get() ? sources.track(source) : PendingSource.Ticket.NONE;
    }

    @Override
    public boolean admitsPending() {
        return sources.admits();
    }

    @Override
    public @Nullable Object pendingSoon(Object note, Predicate<Object> isOver) {
        return config.enabled() && !closed.get() ? sources.trackSoon(note, isOver) : note;
    }

    @Override
    public Runnable watch(SchedulerThread thread) {
        if (!config.enabled() || closed.get()) {
            return () -> {};
        }
        Runnable unwatch = threads.watch(thread);
        sweeper.wake();
        return unwatch;
    }

    @Override
    public void warn(Function<Stitcher, @Nullable String> text) {
        if (config.enabled() && config.logPerMinute() > 0 && !closed.get()) {
            warnings.add(text);
        }
    }

    @Override
    public boolean isEnabled() {
        return config.enabled();
    }

    @Override
    public void addListener(IncidentListener listener) {
        listeners.add(requireNonNull(listener, "listener is null"));
    }

    @Override
    public void removeListener(IncidentListener listener) {
        listeners.remove(requireNonNull(listener, "listener is null"));
    }

    @Override
    public Totals totals() {
        return store.totals(rejections.rejections(), sources.pending());
    }

    @Override
    public Overview overview() {
        return store.overview(rejections.rejections(), sources.pending());
    }

    @Override
    public Optional<Problem> problem(String id) {
        return store.problem(requireNonNull(id, "id is null"));
    }

    @Override
    public List<Incident> incidents(String problemId) {
        return store.incidents(requireNonNull(problemId, "problemId is null"));
    }

    @Override
    public boolean forget(String problemId) {
        return store.forget(requireNonNull(problemId, "problemId is null"));
    }

    @Override
    public void check() {
        sweep(true, false);
        awaitDelivery();
    }

    @Override
    public void flush() {
        sweep(true, true);
        awaitDelivery();
    }

    @Override
    public void close() {
        awaitRunningHandlers();
        if (closed.getAndSet(true)) {
            return;
        }
        if (!isIdle()) {
            loseAllPatiently();
        }
        store.end();
        log.summarise(true);
        lastPush.run();
        awaitDelivery();
        sweeper.stop();
        warnings.close();
        listeners.close();
        log.close();
        faults.isolate(() -> FutureAgent.current().closed(this));
    }

    /** On another thread, because a report runs the user's code, which may hang. */
    private void loseAllPatiently() {
        Runnable loseAll = () -> guarded(() -> {
            rejections.loseAll();
            sources.loseAll();
            threads.loseAll();
        });
        Thread closer = Threads.tryStart("close", loseAll);
        if (closer == null) {
            loseAll.run();
            return;
        }
        boolean interrupted = Thread.interrupted();
        try {
            TimeUnit.NANOSECONDS.timedJoin(closer, 2 * PATIENCE);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    private void awaitRunningHandlers() {
        long deadline = System.nanoTime() + HANDLER_PATIENCE;
        while (threads.isAnyAtWork() && deadline - System.nanoTime() > 0) {
            LockSupport.parkNanos(1_000_000);
        }
    }

    private void sweep(boolean thorough, boolean ignoreGrace) {
        guarded(() -> {
            rejections.sweep(ignoreGrace);
            sources.sweep(thorough);
            threads.sweep();
            // Cleared first, so that a capture during these calls is not forgotten.
            housekeeping = false;
            boolean owesSummary = log.summarise(false);
            if (!tracer.refill() || owesSummary) {
                housekeeping = true;
            }
        });
    }

    private void guarded(Runnable work) {
        boolean interrupted = Thread.interrupted();
        try {
            if (sweeping.tryLock(PATIENCE, TimeUnit.NANOSECONDS)) {
                try {
                    work.run();
                    unlinkedSweeps.set(0);
                } finally {
                    sweeping.unlock();
                }
            }
        } catch (InterruptedException e) {
            interrupted = true;
        } catch (Throwable failure) {
            if (failure instanceof LinkageError && unlinkedSweeps.incrementAndGet() >= MAX_UNLINKED_SWEEPS) {
                // Its own classes no longer load, so its application was undeployed. The thread would keep that alive.
                sweeper.stop();
            }
            faults.say(failure);
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** The sweeper's exit hook sees to it that the line is written, however soon the JVM ends. */
    void warn(String line) {
        log.warning(line);
        sweeper.wake();
    }

    private void budgetSpent() {
        housekeeping = true;
        sweeper.wake();
    }

    private boolean isIdle() {
        return !housekeeping && rejections.isIdle() && sources.isIdle() && threads.isIdle();
    }

    private void awaitDelivery() {
        warnings.await(System.nanoTime() + PATIENCE);
        log.await(System.nanoTime() + PATIENCE);
        listeners.await(System.nanoTime() + PATIENCE);
    }
}
