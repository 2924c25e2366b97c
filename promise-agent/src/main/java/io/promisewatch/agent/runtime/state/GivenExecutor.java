package io.promisewatch.agent.runtime.state;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** The executor that work was given to. It is held weakly, since its queue leads back to the future and to other tasks. */
public final class GivenExecutor extends WeakReference<@Nullable Object> {
    /** For work that was given none. */
    public static final GivenExecutor DEFAULT = new GivenExecutor(null);

    /** The name of its class; empty for the default one. */
    public final String type;

    GivenExecutor(@Nullable Object executor) {
        super(executor);
        this.type = executor == null ? "" : executor.getClass().getName();
    }

    /** Whether it is one of {@code CompletableFuture.delayedExecutor}. */
    public boolean isDelayed() {
        return type.endsWith("$DelayedExecutor");
    }
}
