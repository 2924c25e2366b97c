package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.lang.ref.WeakReference;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.RunnableScheduledFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The part of a {@link FutureTag} that only a watched source, a task, or a future that a thread waits for has, while it is pending. */
public final class PendingFuture {

    /** A test does not wait for a job that is due later than this. */
    private static final long SOON_SECONDS = 2;

    private static final int MAX_LISTED = 6;

    public final FutureTag tag;
    final FutureModel model;

    /** What its work was given to, where that is known. */
    public final @Nullable GivenExecutor executor;

    volatile @Nullable Thread runner;

    /** The threads that are blocked on it, or on a step that it reports for. Most futures never have one. */
    @GuardedBy("this")
    private @Nullable Set<BlockedThreads.Wait> waits;

    private volatile boolean overdue;

    /** The wait in which its task's thread was seen last. Only the monitor's thread uses this. */
    private @Nullable WeakReference<BlockedThreads.Wait> runnersWait;

    private @Nullable WeakFuture future;

    private volatile ChainScope.@Nullable Watch watch;

    /** Whether it counts among its site's watched futures. */
    @GuardedBy("this")
    private boolean counted;

    /** Who waited when that last changed, which is all that is known once the future has been collected. */
    private volatile List<Object> lastWaiters = List.of();

    PendingFuture(FutureTag tag, FutureModel model, @Nullable GivenExecutor executor) {
        this.tag = tag;
        this.model = model;
        this.executor = executor;
    }

    void standsFor(Object own) {
        if (future == null) {
            future = new WeakFuture(own, tag);
        }
    }

    void watch() {
        if (watch == null) {
            watch = Objects.requireNonNull(tag.scope).watch(this);
            count(true);
            noteWaiters();
        }
    }

    void end() {
        ChainScope.Watch known = watch;
        if (known != null) {
            known.settled();
            count(false);
        }
        if (overdue && tag.site != null) {
            tag.site.completedLate();
        }
    }

    /** Threads may race to end it. */
    private synchronized void count(boolean now) {
        if (counted != now) {
            counted = now;
            Objects.requireNonNull(tag.site).watched.addAndGet(now ? 1 : -1);
        }
    }

    /** A step has completed without it. If the future has been collected, there is no telling whether others are left. */
    void stepLeft() {
        if (watch != null && future() == null) {
            synchronized (this) {
                lastWaiters = List.of();
            }
            waitersChanged();
        }
    }

    void waitersChanged() {
        ChainScope.Watch known = watch;
        if (known != null) {
            noteWaiters();
            known.waitersChanged();
        }
    }

    /** The future may be collected before the monitor asks who waits. Its steps then stay, and threads still come and go. */
    private synchronized void noteWaiters() {
        Object own = future();
        if (own != null) {
            lastWaiters = isNotDue() ? List.of() : search(own);
            return;
        }
        IdentityHashMap<Object, Boolean> threads = new IdentityHashMap<>();
        lastWaiters = Stream.concat(lastWaiters.stream(), blockedThreads().stream())
                .filter(waiter -> !(waiter instanceof Thread thread)
                        || (BlockedThreads.of(thread) != null && threads.put(thread, true) == null))
                .toList();
    }

    WeakFuture reference() {
        return Objects.requireNonNull(future);
    }

    /** Returns the thread that runs its work, if that is known. */
    public @Nullable Thread runner() {
        Object own = future();
        Thread known = runner;
        return own == null ? null : known != null ? known : model.runner(own);
    }

    /** Notes the wait that its task's thread is in. Returns false if it was seen in another one last time. */
    public boolean runnerStaysIn(BlockedThreads.Wait wait) {
        WeakReference<BlockedThreads.Wait> before = runnersWait;
        runnersWait = new WeakReference<>(wait);
        return before == null || before.refersTo(wait);
    }

    /** Returns null if it has been collected. */
    public @Nullable Object future() {
        return future == null ? null : future.get();
    }

    public String typeName() {
        Object own = future();
        return own == null ? model.kind : model.typeName(own);
    }

    /** Returns the first few who wait for it: blocked threads, trace steps, and other objects for steps without one. */
    public List<Object> waiters() {
        noteWaiters();
        return lastWaiters;
    }

    private List<Object> search(Object own) {
        if (!tag.source && reporter() != this) {
            return List.of();
        }
        List<Object> found = tag.source ? model.waiters(own, tag) : null;
        return found != null ? found : blockedThreads();
    }

    synchronized void add(BlockedThreads.Wait wait) {
        waits = waits != null ? waits : new LinkedHashSet<>(2);
        waits.add(wait);
    }

    synchronized void remove(BlockedThreads.Wait wait) {
        Objects.requireNonNull(waits).remove(wait);
    }

    synchronized boolean isAwaited() {
        return waits != null && !waits.isEmpty();
    }

    private synchronized List<Object> blockedThreads() {
        return waits == null
                ? List.of()
                : waits.stream()
                        .limit(MAX_LISTED)
                        .<Object>map(wait -> wait.thread)
                        .toList();
    }

    /** Returns the future whose report tells of the threads that wait for this one; null if a promise's does. */
    public @Nullable PendingFuture reporter() {
        FutureTag root = Upstream.root(tag);
        PendingFuture first = root.pending;
        return root.awaited instanceof Awaited.APromise
                ? null
                : first != null && root.source && first.knowsItsWaiters() ? first : this;
    }

    private boolean knowsItsWaiters() {
        return future() != null || !lastWaiters.isEmpty();
    }

    /** Something has waited for it for too long. */
    public void markOverdue() {
        overdue = true;
    }

    /** Whether it is a job that is not due yet, or never ends, so that waiting for it is no alarm. */
    public boolean isNotDue() {
        return isDueAfter(0) || (runner == null && executor != null && executor.isDelayed());
    }

    boolean isFarOff() {
        return isDueAfter(SOON_SECONDS);
    }

    private boolean isDueAfter(long seconds) {
        Object own = future();
        // A job of another class cannot be asked unnoticed, so it may be due at any time.
        return own instanceof ScheduledFuture<?> job
                && (!JdkObjects.isJdks(job)
                        || isPeriodic(job)
                        || (tag.site != null && tag.site.has(CallTraits.PERIODIC))
                        || job.getDelay(TimeUnit.MILLISECONDS) > TimeUnit.SECONDS.toMillis(seconds));
    }

    static boolean isPeriodic(Object future) {
        return future instanceof RunnableScheduledFuture<?> job && JdkObjects.isJdks(job) && job.isPeriodic();
    }
}
