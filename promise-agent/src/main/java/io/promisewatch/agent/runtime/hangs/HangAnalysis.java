package io.promisewatch.agent.runtime.hangs;

import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.state.BlockedThreads;
import io.promisewatch.agent.runtime.state.BlockedThreads.Wait;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.GivenExecutor;
import io.promisewatch.agent.runtime.state.PendingFuture;
import io.promisewatch.agent.runtime.state.Upstream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Finds why a future is stuck, by following who runs its task and what that thread waits for in turn. Where that leads
 * to a knot, which is a cycle or a pool whose threads all wait for its own queue, one of the futures in the knot reports
 * for all that hang on it.
 */
public final class HangAnalysis {
    private static final int MAX_FOLLOWED = 1_000;
    private static final int MAX_NAMED = 10;
    private static final int MAX_NAME = 100;

    private @Nullable Map<Object, ThreadPoolExecutor> queued;

    /**
     * Why a future is stuck.
     *
     * @param runner the thread that runs its task
     * @param blocked the threads of a knot
     */
    public record Finding(String explanation, @Nullable Thread runner, List<Thread> blocked) {}

    /** Where a future's task is: on a thread, in a pool's queue, or neither. */
    private record Place(@Nullable Thread runner, @Nullable ThreadPoolExecutor pool) {}

    /** The waits that lead from a future to where the trail ends, or to a thread that was met before. */
    private record Trail(List<Wait> waits, Place end, int cycleFrom) {}

    private HangAnalysis() {}

    /** Says why it is stuck, or returns null if another future's report covers it. */
    public static @Nullable Finding of(PendingFuture stuck) {
        stuck.markOverdue();
        return isReportedWithAnother(stuck) ? null : new HangAnalysis().analyse(stuck);
    }

    /** Whether it waits for a task that was given to an executor, which has neither begun it nor is seen to hold it. */
    public static boolean isUnclaimed(FutureTag tag) {
        FutureTag root = Upstream.root(tag);
        PendingFuture task = root.pending();
        GivenExecutor executor = task == null ? null : task.executor;
        // These keep their tasks where Pools does not look.
        if (task == null
                || executor == null
                || executor == GivenExecutor.DEFAULT
                || executor.isDelayed()
                || task.future() instanceof ForkJoinTask
                || task.future() instanceof ScheduledFuture
                || executor.get() instanceof ForkJoinPool) {
            return false;
        }
        Place place = new HangAnalysis().locate(root);
        return place.runner == null && place.pool == null;
    }

    /** Spares the search for each of the many threads of a pool whose report is out. */
    private static boolean isReportedWithAnother(PendingFuture stuck) {
        for (Object waiter : stuck.waiters()) {
            Wait wait = waiter instanceof Thread thread ? BlockedThreads.of(thread) : null;
            if (wait != null && wait.isReportedWithOtherThan(stuck.tag)) {
                return true;
            }
        }
        return false;
    }

    private @Nullable Finding analyse(PendingFuture stuck) {
        FutureTag root = Upstream.root(stuck.tag);
        Trail trail = follow(root);
        if (trail.cycleFrom >= 0) {
            List<Wait> cycle = trail.waits.subList(trail.cycleFrom, trail.waits.size());
            return knot(
                    stuck,
                    cycle,
                    cycle.size() == 1
                            ? "Deadlock: " + names(cycle) + " waits for the task that it is running itself."
                            : "Deadlock: each of these threads waits for a task that another of them is running: "
                                    + names(cycle) + ".");
        }
        ThreadPoolExecutor pool = trail.end.pool;
        List<Wait> starved = pool == null ? List.of() : starvedWaits(pool);
        if (pool != null && !starved.isEmpty()) {
            return knot(
                    stuck,
                    starved,
                    "Starved pool: every thread of a " + pool.getClass().getName()
                            + " waits for a task that is queued on that same pool, so none can ever run: "
                            + names(starved) + ".");
        }
        // If its task's thread stays in one wait, the future that it waits for is the one to report.
        if (!trail.waits.isEmpty() && stuck.runnerStaysIn(trail.waits.get(0))) {
            return null;
        }
        Place place = locate(root);
        return new Finding(explain(root, place), place.runner, List.of());
    }

    private Trail follow(FutureTag root) {
        List<Wait> waits = new ArrayList<>();
        Place place = locate(root);
        while (waits.size() < MAX_FOLLOWED) {
            Wait wait = place.runner == null ? null : BlockedThreads.of(place.runner);
            if (wait == null || waits.contains(wait)) {
                return new Trail(waits, place, waits.indexOf(wait));
            }
            waits.add(wait);
            place = locate(Upstream.root(wait.on.tag));
        }
        return new Trail(waits, place, -1);
    }

    /** Returns the waits of the pool's threads if all of them lead to its own queue, and otherwise none. */
    private List<Wait> starvedWaits(ThreadPoolExecutor pool) {
        List<Wait> waits = new ArrayList<>();
        for (Thread thread : Pools.threadsOf(pool)) {
            Wait wait = BlockedThreads.of(thread);
            if (wait == null || follow(Upstream.root(wait.on.tag)).end.pool != pool) {
                return List.of();
            }
            waits.add(wait);
        }
        return waits;
    }

    /** The future of the first line reports, so that the knot is the same problem each time. */
    private static @Nullable Finding knot(PendingFuture stuck, List<Wait> waits, String explanation) {
        Wait first = Collections.min(
                waits,
                Comparator.<Wait, String>comparing(
                                wait -> String.valueOf(Objects.requireNonNull(wait.on.tag.site).frame))
                        .thenComparingLong(wait -> JdkObjects.idOf(wait.thread)));
        if (first.on.reporter() != stuck) {
            return null;
        }
        waits.forEach(wait -> wait.reportWith(stuck.tag));
        return new Finding(
                explanation,
                null,
                waits.stream().limit(MAX_NAMED).map(wait -> wait.thread).toList());
    }

    private Place locate(FutureTag root) {
        PendingFuture pending = root.pending();
        Object future = pending == null ? null : pending.future();
        Thread runner = pending == null ? null : pending.runner();
        runner = runner != null ? runner : runnerOfStep(root);
        if (runner != null || future == null || isHandMade(root)) {
            return new Place(runner, null);
        }
        queued = queued != null ? queued : Pools.queued();
        return new Place(null, queued.get(future));
    }

    /** A step without an executor runs on the thread that completed its input. */
    private static @Nullable Thread runnerOfStep(FutureTag step) {
        if (step.site == null
                || !step.site.has(CallTraits.STEP)
                || step.site.has(CallTraits.ASYNC)
                || Upstream.inputs(step).isEmpty()) {
            return null;
        }
        for (Thread thread : JdkObjects.threads()) {
            if (Upstream.inputs(step).stream().anyMatch(input -> input.mayBeCompletedBy(thread))
                    && Arrays.stream(thread.getStackTrace())
                            .anyMatch(frame -> frame.getMethodName().equals("tryFire"))) {
                return thread;
            }
        }
        return null;
    }

    private static boolean isHandMade(FutureTag tag) {
        return tag.site != null && tag.site.has(CallTraits.HAND_MADE);
    }

    private static String explain(FutureTag root, Place place) {
        if (place.runner != null) {
            return "Its task is still running, on the thread " + name(place.runner) + ".";
        }
        if (place.pool != null) {
            List<Thread> threads = Pools.threadsOf(place.pool);
            return "Its task has not started. It is queued on a "
                    + place.pool.getClass().getName() + " with "
                    + Pools.waiting(place.pool) + " waiting, "
                    + (threads.isEmpty() ? "which has no thread." : "behind the busy " + namesOf(threads) + ".");
        }
        GivenExecutor executor = root.pending() == null ? null : root.pending().executor;
        if (executor == null) {
            return isHandMade(root)
                    ? "Nobody has it as a task: it was made by hand, and no code has completed it."
                    : "Nobody is known to have it as a task: whatever should complete it has not answered.";
        }
        if (executor.get() instanceof ThreadPoolExecutor pool
                && pool.getClass() == ThreadPoolExecutor.class
                && Pools.waiting(pool) == 0) {
            return "Nobody has its task: the " + executor.type + " that was given it has discarded it.";
        }
        return "Its task has not started. It is queued on "
                + (executor == GivenExecutor.DEFAULT ? "the default executor" : "a " + executor.type)
                + ", unless that has discarded it.";
    }

    private static String names(List<Wait> waits) {
        return namesOf(waits.stream().map(wait -> wait.thread).toList());
    }

    private static String namesOf(List<Thread> threads) {
        return threads.stream().limit(MAX_NAMED).map(HangAnalysis::name).collect(Collectors.joining(", "))
                + (threads.size() > MAX_NAMED ? " and " + (threads.size() - MAX_NAMED) + " more" : "");
    }

    /** A line break in a name must not pass for one of the explanation's own. */
    private static String name(Thread thread) {
        String name = thread.getName().isEmpty() ? "#" + JdkObjects.idOf(thread) : thread.getName();
        return '"'
                + name.substring(0, Math.min(name.length(), MAX_NAME))
                        .replace('\n', ' ')
                        .replace('\r', ' ')
                + '"';
    }
}
