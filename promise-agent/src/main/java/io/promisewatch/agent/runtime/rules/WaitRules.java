package io.promisewatch.agent.runtime.rules;

import org.jspecify.annotations.Nullable;

/**
 * Says which pending futures are meant to stay so. On such a signal, a blocked thread can be stuck, but a callback cannot.
 * The calls here are those that made the futures.
 */
public final class WaitRules {
    /** So many of a call's futures must have completed before one that does not stands out. */
    private static final int USUAL_AFTER = 5;

    private WaitRules() {}

    /** Whether its futures are made by hand and kept in a field, as signals are. */
    public static boolean mayMakeSignals(Call call) {
        return call.has(CallTraits.HAND_MADE)
                && call.has(CallTraits.FIELD | CallTraits.CONSTRUCTOR)
                && !call.has(CallTraits.RETURNED);
    }

    /**
     * Returns the title of the rule by which its futures are signals, or null if they should complete.
     *
     * @param completesLate whether one of them was stuck, and has completed after all
     */
    public static @Nullable String signal(Call call, long made, long completed, boolean completesLate) {
        if (call.has(CallTraits.PERIODIC | CallTraits.EVENT)) {
            return "an event that need not come";
        }
        if (!mayMakeSignals(call)) {
            return null;
        }
        if (completesLate) {
            return "a line that has answered late";
        }
        return completed < USUAL_AFTER || 4 * completed < 3 * made ? "a line that seldom answers" : null;
    }

    /**
     * Whether its future takes turns with others in one field, as a signal does that is used again and again. The last of
     * those, which may be the first, is always left pending when its owner goes.
     */
    public static boolean rearms(Call call) {
        return mayMakeSignals(call)
                && call.has(CallTraits.FIELD)
                && (call.has(CallTraits.RENEWED) || !call.has(CallTraits.IN_INITIALISER));
    }

    /** Whether the last step of a chain waits for its source. Work without a result may be a loop that ends only if it fails. */
    public static boolean waitsForEnd(Call source, Call lastStep) {
        return !source.has(CallTraits.NO_VALUE) || !lastStep.has(CallTraits.HANDLES | CallTraits.PEEKS);
    }

    /** Whether some code is known to be about to complete its future, so that a test waits for that. */
    public static boolean isWorkedOn(Call call) {
        return !call.has(CallTraits.HAND_MADE) || call.has(CallTraits.CAPTURED);
    }
}
