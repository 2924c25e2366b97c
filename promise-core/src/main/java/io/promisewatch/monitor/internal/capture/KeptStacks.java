package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.support.HeapShare;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the whole stacks in memory. Each takes kilobytes, and lasts as long as its future, of which an application may
 * keep millions. So only the latest captures keep theirs, and as many again of those that a report may still need.
 */
final class KeptStacks {
    private static final int SIZE = HeapShare.of(8_192);
    private static final KeptStacks LATEST = new KeptStacks();
    private static final KeptStacks UNFINISHED = new KeptStacks();

    private final AtomicReferenceArray<@Nullable WeakReference<StackCapture>> ring = new AtomicReferenceArray<>(SIZE);
    private final AtomicInteger next = new AtomicInteger();

    private KeptStacks() {}

    /** Returns the capture, for which an older one may have lost its stack. */
    static StackCapture add(StackCapture capture) {
        StackCapture older = LATEST.swap(capture);
        if (older != null && (older.settledAt == StackCapture.NOT_YET || older.failed)) {
            older = UNFINISHED.swap(older);
        }
        if (older != null) {
            older.dropStack();
        }
        return capture;
    }

    private @Nullable StackCapture swap(StackCapture capture) {
        WeakReference<StackCapture> older =
                ring.getAndSet(Math.floorMod(next.getAndIncrement(), SIZE), new WeakReference<>(capture));
        return older == null ? null : older.get();
    }
}
