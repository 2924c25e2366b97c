package io.promisewatch.agent.hook;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.jit.DontInline;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call in application code that yields a future. The rewritten code names it by its number, a constant. */
public final class HookedCall {
    private static final int MAX_SITES = 1 << 20;

    /** So many of a site's futures must have completed before one that does not stands out. */
    private static final int USUAL_AFTER = 5;

    /** After so many of a site's futures were collected while pending, only a sample is watched from the start. */
    private static final int THROWAWAY_AFTER = 1_000;

    private static final int THROWAWAY_SAMPLE = 1_024;

    private static final int BACKLOG_FROM = 256;

    /** A step that has run so often on a value that was there already is busy enough for its trace line to cost. */
    private static final int BUSY_AFTER = 10_000;

    @GuardedBy("HookedCall.class")
    private static final Deque<Integer> FREE = new ArrayDeque<>();

    @GuardedBy("HookedCall.class")
    private static int used;

    @GuardedBy("HookedCall.class")
    private static int serials;

    private static volatile @Nullable HookedCall[] table = new HookedCall[256];

    /** The name of the method that it calls. */
    public final String operation;

    /** Above zero. Unlike its number, it is never given to another site. */
    final int serial;

    final StackTraceElement frame;
    private final int traits;

    /** Whether its futures are made by hand and kept in a field, as signals are. */
    final boolean makesSignals;

    /** Whether, on a future that has its value, its step is complete by the time that the call returns. */
    public final boolean endsAtOnce;

    private final Supplier<@Nullable MonitorPort> connector;

    /** Weak, since a port may belong to an application that is undeployed later. Its monitor keeps it alive. */
    private volatile WeakReference<@Nullable MonitorPort> port = new WeakReference<>(null);

    // Without synchronisation: they need only be roughly right.
    private long made;
    private long completed;
    private long collected;
    private boolean completesLate;
    private int runsOnValues;

    /** How many of its futures the monitor watches now. */
    final AtomicInteger watched = new AtomicInteger();

    private HookedCall(
            int serial,
            int traits,
            String operation,
            StackTraceElement frame,
            Supplier<@Nullable MonitorPort> connector) {
        this.serial = serial;
        this.traits = traits;
        this.operation = operation;
        this.frame = frame;
        this.connector = connector;
        this.endsAtOnce = !operation.endsWith("Async") && !operation.endsWith("Compose");
        this.makesSignals = has(CallTraits.HAND_MADE)
                && has(CallTraits.FIELD | CallTraits.CONSTRUCTOR)
                && !has(CallTraits.RETURNED);
    }

    /** Returns the number of a new site. The connector is not called before the site is reached. */
    public static synchronized int register(
            int traits, String operation, StackTraceElement frame, Supplier<@Nullable MonitorPort> connector) {
        if (FREE.isEmpty() && used == MAX_SITES) {
            throw new IllegalStateException("there are more than " + MAX_SITES + " call sites");
        }
        int number = FREE.isEmpty() ? used++ : FREE.pop();
        @Nullable HookedCall[] sites = number < table.length ? table : Arrays.copyOf(table, 2 * number);
        sites[number] = new HookedCall(++serials, traits, operation, frame, connector);
        table = sites;
        return number;
    }

    /** Frees the number of a site whose class is gone. */
    public static synchronized void release(int number) {
        @Nullable HookedCall[] sites = table;
        sites[number] = null;
        FREE.push(number);
    }

    public static HookedCall of(int number) {
        return Objects.requireNonNull(table[number]);
    }

    /** Whether it has any of these {@link CallTraits}. */
    public boolean has(int anyOf) {
        return (traits & anyOf) != 0;
    }

    /** Whether its futures are meant to stay pending, so that callbacks on one are no alarm. */
    public boolean isSignal() {
        return has(CallTraits.PERIODIC | CallTraits.EVENT)
                || (makesSignals && (completesLate || completed < USUAL_AFTER || 4 * completed < 3 * made));
    }

    /** Counts a pending future of this site. Returns false if it is not worth watching until something waits for it. */
    boolean countMade() {
        if (!makesSignals) {
            return !isOftenAbandoned() || ++made % THROWAWAY_SAMPLE == 0;
        }
        return ++made % THROWAWAY_SAMPLE == 0 || collected < THROWAWAY_AFTER || !isSignal();
    }

    /** Whether it makes futures by hand that nobody ever waits for. Each is then watched from its first waiter on. */
    boolean isOftenAbandoned() {
        return collected >= THROWAWAY_AFTER && !makesSignals && has(CallTraits.HAND_MADE);
    }

    /** Counts a step on a future that has its value and no trace. Returns whether it needs a tag only if it fails. */
    public boolean countRunOnValue() {
        return endsAtOnce && (runsOnValues >= BUSY_AFTER || ++runsOnValues >= BUSY_AFTER);
    }

    void countCompleted() {
        if (makesSignals) {
            completed++;
        }
    }

    /** One of its futures was stuck and has completed after all, so the others may be just as slow. */
    void completedLate() {
        completesLate = true;
    }

    /**
     * Whether its future takes turns with others in one field, as a signal does that is used again and again. The last of
     * those, which may be the first, is always left pending when its owner goes.
     */
    public boolean rearms() {
        return makesSignals && has(CallTraits.FIELD) && !has(CallTraits.IN_INITIALISER);
    }

    /** Counts one that was collected while pending, without an alarm. */
    public void countCollected() {
        collected++;
        watched.decrementAndGet();
    }

    /** Whether it has so many futures pending that it is among the lines which fill the monitor. */
    boolean hasBacklog() {
        return watched.get() >= BACKLOG_FROM;
    }

    /** Returns null if there is no monitor to be had at this moment. */
    public @Nullable MonitorPort port() {
        MonitorPort known = port.get();
        return known != null ? known : connect();
    }

    @DontInline
    private @Nullable MonitorPort connect() {
        MonitorPort found = connector.get();
        port = new WeakReference<>(found);
        return found;
    }
}
