package io.promisewatch.monitor.internal.capture;

import java.lang.invoke.VarHandle;
import java.lang.ref.SoftReference;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The whole stack and the timings of one step. The stack stays in the JVM's compact form until a report needs it. The
 * timings are plain fields: a report that races with the step shows it as not yet started or settled.
 */
final class StackCapture {
    static final long NOT_YET = Long.MIN_VALUE;
    private static final AtomicLong TAKEN = new AtomicLong();
    private static final StackTraceElement[] DROPPED = {};

    /** A throwable, held softly since it keeps the classes of its frames loaded, or its decoded frames. */
    private Object stack = new SoftReference<>(new Throwable());

    private final LongSupplier ticker;

    /** Orders the steps that a coarse or virtual clock gives the same time. */
    final long number = TAKEN.incrementAndGet();

    final String operation;
    final long attachedAt;
    long startedAt = NOT_YET;
    long settledAt = NOT_YET;
    boolean failed;

    @Nullable
    String thread;

    @Nullable
    String name;

    StackCapture(String operation, LongSupplier ticker) {
        this.operation = operation;
        this.ticker = ticker;
        this.attachedAt = ticker.getAsLong();
    }

    /** Whether it has not had to {@linkplain KeptStacks make room} for later ones, or for the application. */
    boolean hasStack() {
        Object current = stack;
        return current instanceof SoftReference<?> soft ? !soft.refersTo(null) : current != DROPPED;
    }

    void dropStack() {
        stack = DROPPED;
    }

    StackTraceElement[] stack() {
        Object current = stack;
        if (current instanceof SoftReference<?> soft) {
            return soft.get() instanceof Throwable compact ? compact.getStackTrace() : DROPPED;
        }
        return (StackTraceElement[]) current;
    }

    void decode() {
        StackTraceElement[] frames = stack();
        VarHandle.releaseFence();
        stack = frames;
    }

    // Several promises may share one trace step, as the items of a map do: the first start and the last outcome count.

    void started() {
        if (startedAt == NOT_YET) {
            startedAt = ticker.getAsLong();
            thread = Thread.currentThread().getName();
        }
    }

    void settled() {
        settledAt = ticker.getAsLong();
        if (thread == null) {
            thread = Thread.currentThread().getName();
        }
    }
}
