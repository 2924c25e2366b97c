package io.promisewatch.agent.runtime.rules;

import org.jspecify.annotations.Nullable;

/**
 * Says which call is a future's holder: the one whose line a report gives as dropped, and whose traits the {@link Rule}s
 * go by. A future is shared if it is kept in a field or a cache, so that several callers may get it.
 */
public final class HolderRules {
    private HolderRules() {}

    /** Whether the next call that gets the future becomes its holder. One that only completes or inspects it does not. */
    public static boolean takesOver(@Nullable Call holder, Call next, boolean shared) {
        return holder == null
                || (!next.has(CallTraits.SELF) && (next.has(CallTraits.WANTED) || isInTransit(holder, shared)));
    }

    /** Whether the holder has returned the future, and no call of the application's has got it yet. */
    public static boolean isInTransit(@Nullable Call holder, boolean shared) {
        return holder != null
                && !shared
                && holder.has(CallTraits.RETURNED)
                && !holder.has(CallTraits.READ | CallTraits.PASSED);
    }

    /** Whether a drop by this holder stands when other code gets the future later. It may only have passed it through. */
    public static boolean dropsForGood(@Nullable Call holder) {
        return holder != null && !holder.has(CallTraits.TAKES_FUTURE);
    }

    /** Whether such a drop stands when this step is attached: a callback that ends there, such as the producer's clean-up. */
    public static boolean leavesDropped(Call step) {
        return step.has(CallTraits.PEEKS) && step.has(CallTraits.DROPPED);
    }

    public static boolean shares(Call holder) {
        return holder.has(CallTraits.FIELD | CallTraits.STORED | CallTraits.LOOKUP);
    }

    /** Whether the future has come back without having been handed on, which shows that it is shared. */
    public static boolean cameBack(Call holder, Call next) {
        return holder == next || !holder.has(CallTraits.ESCAPES);
    }

    /** Whether it came through a proxy, whose method has the name of the method that it calls. */
    public static boolean cameThroughProxy(Call holder, Call next, boolean shared) {
        return isInTransit(holder, shared) && holder.frame.getMethodName().equals(next.operation);
    }

    /** Whether a library gives back what the application's own code gave it. */
    public static boolean cameThroughLibrary(Call holder, Call next) {
        return next.has(CallTraits.LIBRARY) && !holder.has(CallTraits.LIBRARY);
    }

    /** Whether a promise is told of this call, which drops it or only keeps it. It knows its own steps. */
    public static boolean holdsPromise(Call call) {
        return call.has(CallTraits.DROPPED | CallTraits.FIELD | CallTraits.PASSED | CallTraits.CAPTURED)
                && !call.has(CallTraits.RETURNED | CallTraits.PEEKS | CallTraits.SELF | CallTraits.LOOKUP);
    }
}
