package io.promisewatch.internal.schedule;

import io.promisewatch.internal.pool.Worker;
import io.promisewatch.internal.timer.TimerQueue;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * What the library knows about one thread. The thread refers to this object weakly, so that a server's thread keeps no
 * undeployed application alive. Code that sets a field must therefore keep a reference until it has reset that field.
 *
 * <p>As a result the object seldom survives a collection, and stays in the young generation, where stores are cheap.
 */
public final class ThreadState {
    private static final ThreadLocal<WeakReference<ThreadState>> CURRENT = new ThreadLocal<>();

    /** The thread's mark if no other thread can have it, and otherwise zero. */
    public final short uniqueMark = (short) Math.max(0, threadMark());

    /** The turn that the thread is running. */
    @Nullable
    Turn turn;

    /** A finished turn that no other thread has seen, kept for reuse. */
    @Nullable
    Turn spareTurn;

    /** How many tasks it has given to pools, from a start that differs between threads. */
    int submitted = threadMark() * 67;

    /** Set on the threads of a pool of ours. */
    @Nullable
    Worker worker;

    /** While it runs an {@link ExecutorQueue}'s task: the tasks that it submitted and the executor gave straight back. */
    @Nullable
    Queue<Runnable> runOnCaller;

    /** An interrupt that the running turn has taken off the thread, and puts back when it ends. */
    boolean interruptPutOff;

    /** The timer thread must run nothing that could block. */
    final boolean isTimer = Thread.currentThread().equals(TimerQueue.INSTANCE.thread());

    /** True inside {@link Dispatcher#inPlaceOfTimer}. */
    boolean standsInForTimer;

    private @Nullable Source bound;

    /** The handler that made the binding. Other handlers that run on the thread meanwhile are not subject to it. */
    private @Nullable Step boundIn;

    /** One use of {@code Engine.bind}, which a server makes for each request. */
    public static final class Request {}

    /** Undoes {@link #bind}. */
    @FunctionalInterface
    public interface Binding extends AutoCloseable {
        @Override
        void close();
    }

    private @Nullable Request request;

    public static ThreadState get() {
        WeakReference<ThreadState> reference = CURRENT.get();
        ThreadState threadState = reference == null ? null : reference.get();
        if (threadState == null) {
            threadState = new ThreadState();
            CURRENT.set(new WeakReference<>(threadState));
        }
        return threadState;
    }

    /** Returns the current thread's mark, which fits into a step: its id if that is small enough, else a negative hash. */
    public static short threadMark() {
        long id = Thread.currentThread().getId();
        return (short)
                (id > 0 && id <= Short.MAX_VALUE ? id : Math.max((short) (id | Short.MIN_VALUE), Step.UNORDERED + 1));
    }

    /** Whether a handler could run on this thread without nesting in another, or holding up timers. */
    boolean isFree() {
        return turn == null && !isTimer;
    }

    /** Whether the thread belongs to one of our pools. */
    public boolean isWorker() {
        return worker != null;
    }

    /** Whether other handlers or tasks may be queued behind what the thread is running. */
    public boolean holdsUpOthers() {
        return turn != null || worker != null;
    }

    public Turn requireTurn() {
        return Objects.requireNonNull(turn);
    }

    /** Returns the promise whose code the thread is running, from which new promises take their engine and trace. */
    public @Nullable Source origin() {
        Step running = turn == null ? null : turn.running;
        return bound != null && boundIn == running ? bound : running;
    }

    /**
     * Returns what tells the running code from other users of a promise: its request, else its handler, else its thread.
     * The result keeps none of them alive.
     */
    public Object user() {
        Source origin = origin();
        if (origin == null) {
            return Thread.currentThread().getId();
        }
        return request != null && origin == bound ? request : (Object) System.identityHashCode(origin);
    }

    /** Makes the promise the thread's origin, until the result is closed. */
    public Binding bind(Source origin, @Nullable Request served) {
        Request previousRequest = request;
        request = served;

        Source previous = bound;
        Step previousIn = boundIn;
        bound = origin;
        boundIn = turn == null ? null : turn.running;
        return () -> {
            bound = previous;
            boundIn = previousIn;
            request = previousRequest;
        };
    }
}
