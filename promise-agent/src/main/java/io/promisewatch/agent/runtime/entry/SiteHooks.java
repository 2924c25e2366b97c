package io.promisewatch.agent.runtime.entry;

import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.state.Custody;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.HookedCall;
import io.promisewatch.agent.runtime.state.TaskStarts;
import org.jspecify.annotations.Nullable;

/** What rewritten application code calls, for every kind of future. {@code site} is the number of a {@link HookedCall}. */
public final class SiteHooks {
    private SiteHooks() {}

    /** After a call that has returned a future. */
    @DontInline
    public static void returned(@Nullable Object result, int site) {

        Custody.received(result, HookedCall.of(site), null);
    }

    /**
     * Before a call that starts a task, or several. Returns what {@link #started} needs.
     *
     * @param executor null for the default one
     */
    @DontInline
    public static @Nullable Object starting(@Nullable Object executor, int site) {
        return TaskStarts.starting(HookedCall.of(site), executor);
    }

    /** After a call that starts tasks, with its future or its list of them. */
    @DontInline
    public static void started(@Nullable Object result, @Nullable Object prepared, int site) {
        TaskStarts.started(HookedCall.of(site), result, (FutureTag) prepared);
    }
}
