package io.promisewatch.test;

import io.promisewatch.Promise;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs one test engine's handlers and async work, and can tell when all of it has ended or is only waiting. */
final class TrackingExecutor implements Executor {
    /** A job can wake another that was checked just before, so all must be found idle several times in a row. */
    private static final int QUIET_ROUNDS = 3;

    private static final long PAUSE_NANOS = 20_000;

    /** How many frames are read of a parked thread's stack: enough to include its call of {@code Promise.await}. */
    private static final int FRAMES = 8;

    private static final AtomicInteger NUMBER = new AtomicInteger();

    /** Never shut down, since a promise may outlive its test. Idle threads end by themselves. */
    private static final ExecutorService THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "promisewatch-test-" + NUMBER.incrementAndGet());
        thread.setDaemon(true);
        return thread;
    });

    private final Set<Job> jobs = ConcurrentHashMap.newKeySet();
    private final AtomicLong begun = new AtomicLong();

    private final class Job implements Runnable {
        private final Runnable task;
        private volatile @Nullable Thread thread;

        Job(Runnable task) {
            this.task = task;
        }

        @Override
        public void run() {
            thread = Thread.currentThread();
            try {
                task.run();
            } finally {
                jobs.remove(this);
            }
        }
    }

    @Override
    public void execute(Runnable task) {
        Job job = new Job(task);
        jobs.add(job);
        begun.incrementAndGet();
        THREADS.execute(job);
    }

    /**
     * Waits until every job has ended or is waiting. Returns false if the patience runs out first.
     *
     * @param anyWaitIsRest if false, a job that waits for anything but a promise is still busy, because a future, a
     *     socket or a sleep may end without the test's help
     */
    boolean awaitRest(Duration patience, boolean anyWaitIsRest) {
        long deadline = System.nanoTime() + patience.toNanos();
        int quiet = 0;
        while (quiet < QUIET_ROUNDS) {
            long before = begun.get();
            if (jobs.stream().allMatch(job -> rests(job, anyWaitIsRest, deadline)) && begun.get() == before) {
                quiet++;
            } else if (System.nanoTime() - deadline > 0) {
                return false;
            } else {
                quiet = 0;
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
        return true;
    }

    private boolean rests(Job job, boolean anyWaitIsRest, long deadline) {
        Thread thread = job.thread;
        if (thread == null || (thread.getState() == Thread.State.RUNNABLE && !anyWaitIsRest)) {
            return false;
        }
        ThreadInfo info = look(thread);
        if (info == null || info.getStackTrace().length == 0) {
            return false;
        }
        StackTraceElement top = info.getStackTrace()[0];
        if (info.getThreadState() == Thread.State.RUNNABLE) {
            return anyWaitIsRest && info.isInNative() && top.getClassName().startsWith("sun.nio.ch.");
        }
        boolean untimed = info.getThreadState() == Thread.State.WAITING;
        boolean waits = anyWaitIsRest
                ? untimed || info.getThreadState() == Thread.State.TIMED_WAITING
                : untimed && awaitsPromise(info);
        return waits && (!top.getMethodName().equals("park") || parksAgain(job, thread, info, deadline));
    }

    private static boolean awaitsPromise(ThreadInfo info) {
        return Arrays.stream(info.getStackTrace())
                .anyMatch(frame -> frame.getClassName().equals(Promise.class.getName())
                        && frame.getMethodName().equals("await"));
    }

    /**
     * A thread that has just been unparked still looks parked. So this wakes it on purpose: if it parks again, it really
     * has nothing to do.
     */
    private boolean parksAgain(Job job, Thread thread, ThreadInfo before, long deadline) {
        LockSupport.unpark(thread);
        while (jobs.contains(job) && deadline - System.nanoTime() > 0) {
            ThreadInfo now = look(thread);
            if (now != null && now.getWaitedCount() > before.getWaitedCount()) {
                return now.getThreadState() == before.getThreadState() && jobs.contains(job);
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
        return false;
    }

    private static @Nullable ThreadInfo look(Thread thread) {
        return ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId(), FRAMES);
    }
}
