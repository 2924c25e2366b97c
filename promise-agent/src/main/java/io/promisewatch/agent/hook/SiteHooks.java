package io.promisewatch.agent.hook;

import io.promisewatch.agent.jit.DontInline;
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
        ThreadTrail trail = ThreadTrail.get();
        FutureTag tag = trail.begin(HookedCall.of(site), null);
        trail.starting = tag == null ? null : new ThreadTrail.Start(tag, trail.given(executor));
        return tag;
    }

    /** After a call that starts tasks, with its future or its list of them. */
    @DontInline
    public static void started(@Nullable Object result, @Nullable Object prepared, int site) {
        HookedCall call = HookedCall.of(site);
        FutureTag tag = (FutureTag) prepared;
        ThreadTrail.get().starting = null;
        if (tag != null) {
            tag.taskAccepted();
        }
        if (call.has(CallTraits.MANY)) {
            JdkObjects.elementsOf(result).forEach(future -> Custody.received(future, call, tag));
        } else {
            Custody.received(result, call, tag);
        }
    }
}
