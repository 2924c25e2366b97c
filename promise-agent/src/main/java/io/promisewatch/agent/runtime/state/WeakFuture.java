package io.promisewatch.agent.runtime.state;

import java.lang.ref.WeakReference;

/** A tag's way back to its future. Weak, since the monitor, the tags of its dependents and a late agent's map lead here. */
public final class WeakFuture extends WeakReference<Object> {
    public final FutureTag tag;

    WeakFuture(Object future, FutureTag tag) {
        super(future);
        this.tag = tag;
    }
}
