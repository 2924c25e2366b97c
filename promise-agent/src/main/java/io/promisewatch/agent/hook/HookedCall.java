package io.promisewatch.agent.hook;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A call in application code that yields a future. The rewritten code names it by its number, a constant. */
public final class HookedCall {
    private static final int MAX_SITES = 1 << 20;

    private static final Deque<Integer> FREE = new ArrayDeque<>();
    private static volatile @Nullable HookedCall[] table = new HookedCall[256];
    private static int used;

    /** What the call does with a failure of the future that it is made on. */
    public enum Kind {
        /** It is made on none, or is no stage method. */
        CALL,
        /** The same, and the method is a library's. */
        LIBRARY_CALL,
        /** Passes it on. */
        PASS,
        /** Shows it to a callback, and passes it on. */
        PEEK,
        /** Handles it. */
        HANDLE,
        /** Passes on one failure of several futures, and drops the others. */
        JOIN
    }

    final Kind kind;
    final String operation;
    private final Supplier<@Nullable MonitorPort> connector;

    /** Weak, since a feed may belong to an application that is undeployed later. Its monitor keeps it alive. */
    private volatile WeakReference<@Nullable MonitorPort> feed = new WeakReference<>(null);

    private HookedCall(Kind kind, String operation, Supplier<@Nullable MonitorPort> connector) {
        this.kind = kind;
        this.operation = operation;
        this.connector = connector;
    }

    /** Returns the number of a new site. The connector is not called before the site is reached. */
    public static synchronized int register(Kind kind, String operation, Supplier<@Nullable MonitorPort> connector) {
        if (FREE.isEmpty() && used == MAX_SITES) {
            throw new IllegalStateException("there are more than " + MAX_SITES + " call sites");
        }
        int number = FREE.isEmpty() ? used++ : FREE.pop();
        @Nullable HookedCall[] sites = number < table.length ? table : Arrays.copyOf(table, 2 * number);
        sites[number] = new HookedCall(kind, operation, connector);
        table = sites;
        return number;
    }

    /** Frees the number of a site whose class is gone. */
    public static synchronized void release(int number) {
        @Nullable HookedCall[] sites = table;
        sites[number] = null;
        FREE.push(number);
    }

    static HookedCall of(int number) {
        return Objects.requireNonNull(table[number]);
    }

    /** Returns null if there is no monitor to be had at this moment. */
    @Nullable
    MonitorPort feed() {
        MonitorPort known = feed.get();
        return known != null ? known : connect();
    }

    private @Nullable MonitorPort connect() {
        MonitorPort found = connector.get();
        feed = new WeakReference<>(found);
        return found;
    }
}
