package io.promisewatch.agent.kind.guava.runtime;

import io.promisewatch.agent.runtime.entry.FutureHooks;

/** Around Guava's {@code get}, which both waits and reads. */
public final class GuavaHooks {
    private GuavaHooks() {}

    public static void getBegins(Object future) {
        FutureHooks.waitBegins(future);
    }

    /** It has returned or thrown. */
    public static void getEnds(Object future) {
        FutureHooks.waitEnds(future);
        FutureHooks.read(future);
    }
}
