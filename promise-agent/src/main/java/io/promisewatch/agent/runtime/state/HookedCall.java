package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.rules.Call;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.WaitRules;
import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call with what is counted of it at run time. The rewritten code names it by its number, a constant. */
public final class HookedCall extends Call {
    private static final int MAX_SITES = 1 << 20;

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

    /** Above zero. Unlike its number, it is never given to another site. */
    final int serial;

    /** See {@link WaitRules#mayMakeSignals}. */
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
            long traits,
            String operation,
            StackTraceElement frame,
            Supplier<@Nullable MonitorPort> connector) {
        super(traits, operation, frame);
        this.serial = serial;
        this.connector = connector;
        this.endsAtOnce = !operation.endsWith("Async") && !operation.endsWith("Compose");
        this.makesSignals = WaitRules.mayMakeSignals(this);
    }

    /** Returns the number of a new site. The connector is not called before the site is reached. */
    public static synchronized int register(
            long traits, String operation, StackTraceElement frame, Supplier<@Nullable MonitorPort> connector) {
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

    /** Whether its futures are meant to stay pending, so that callbacks on one are no alarm. */
    public boolean isSignal() {
        return signalRule() != null;
    }

    @Nullable
    String signalRule() {
        return WaitRules.signal(this, made, completed, completesLate);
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
