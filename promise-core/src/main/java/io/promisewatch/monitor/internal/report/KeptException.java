package io.promisewatch.monitor.internal.report;

import java.lang.ref.Reference;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An exception that has yet to be turned into text. It may carry any amount of the application's data, so it is held
 * softly: the JVM takes it before it would run out of memory, and the report then has only its type.
 */
final class KeptException {
    final Class<? extends Throwable> type;
    private volatile Reference<@Nullable Throwable> reference;

    KeptException(Throwable thrown) {
        this.type = thrown.getClass();
        this.reference = new SoftReference<>(thrown);
    }

    /** Returns null if it has been collected. */
    @Nullable
    Throwable get() {
        return reference.get();
    }

    /** One that no report is going to read lasts only as long as its future does. */
    void setWanted(boolean wanted) {
        if (wanted != reference instanceof SoftReference) {
            reference = wanted ? new SoftReference<>(get()) : new WeakReference<>(get());
        }
    }
}
