package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.Fact;
import io.promisewatch.agent.runtime.rules.Facts;
import java.io.InterruptedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;

/** Turns the agent's records of a failed future into the {@link Facts} that the rules go by. It decides nothing. */
final class FactFinder {
    private static final int MAX_CAUSES = 8;
    private static final String SPRINGS_SCHEDULER =
            "org.springframework.scheduling.support.DelegatingErrorHandlingRunnable";

    /** Made at the start, since the first such set takes reflection, which must not begin at the end of a stack. */
    private static final Set<Fact> NONE = EnumSet.noneOf(Fact.class);

    private FactFinder() {}

    static Facts of(FutureState state, FutureRejection rejection) {
        FutureTag tag = state.tag;
        HookedCall maker = Objects.requireNonNull(tag.site);
        HookedCall holder = tag.holder;
        ReadGroup group = Objects.requireNonNull(tag.scope).group;
        FutureRejection.Origin origin = rejection.origin();
        Set<Fact> facts = EnumSet.copyOf(origin == null ? NONE : origin.facts());
        note(facts, Fact.IN_OPEN_COMBINATOR, tag.isInJoin());
        note(facts, Fact.PASSED_ON_BY_COMBINATOR, state.passedOn == rejection.id);
        note(facts, Fact.DROPPED, holder != null && tag.dropped);
        note(facts, Fact.CONTINUED, tag.continued);
        note(facts, Fact.TAKEN_BY_LIBRARY, tag.takenByLibrary);
        note(facts, Fact.CHECKED, state.checked);
        note(facts, Fact.READ_IN_TRANSIT, state.readInTransit);
        note(facts, Fact.BEGAN_IN_ITS_STEP, origin != null && origin.tag() == tag && maker.has(CallTraits.STEP));
        note(facts, Fact.CALLBACK_THREW, rejection.hasCallbackThrown());
        note(facts, Fact.SIBLING_HANDLED, state.siblingHandled);
        note(facts, Fact.WAIT_GIVEN_UP, state.givenUp);
        note(facts, Fact.A_WAIT_BLOCKED, group.hasBeenAwaited());
        note(facts, Fact.A_WAIT_THREW, group.isCutShort());
        note(facts, Fact.A_WAIT_THREW_IN_HOLDERS_CLASS, holder != null && group.wasCutShortIn(holder));
        String takenBy = origin == null ? null : origin.takenBy();
        // Without a holder it is still a library's, and so is what overtakes it.
        return holder == null
                ? new Facts(facts, maker, null, null, null, takenBy)
                : new Facts(facts, maker, holder, state.abandonedBy, state.lostTo, takenBy);
    }

    /** Returns the facts of a failure's first future. It should be called on the thread that ran its task. */
    static Set<Fact> ofOrigin(FutureModel model, Object future, HookedCall maker, Throwable failure) {
        Set<Fact> facts = EnumSet.copyOf(NONE);
        boolean task = model.isTask(future);
        note(facts, Fact.PERIODIC, maker.has(CallTraits.PERIODIC) || PendingFuture.isPeriodic(future));
        note(facts, Fact.TASK, task);
        note(facts, Fact.ASYNC, maker.has(CallTraits.ASYNC));
        note(facts, Fact.INTERRUPT_EXCEPTION, isInterruption(failure));
        note(facts, Fact.THREAD_INTERRUPTED, JdkObjects.isInterrupted(Thread.currentThread()));
        // Decoding the stack takes microseconds and the exception's lock, so it is left out where an earlier rule
        // decides.
        boolean matters = task
                && !facts.contains(Fact.INTERRUPT_EXCEPTION)
                && !facts.contains(Fact.THREAD_INTERRUPTED)
                && model.failureTakenBy(future) == null;
        note(facts, Fact.UNDER_SPRINGS_SCHEDULER, matters && isUnderSpringsScheduler(failure));
        return facts;
    }

    private static boolean isInterruption(Throwable failure) {
        Throwable cause = failure;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = JdkObjects.causeOf(cause)) {
            // Not a subclass of InterruptedIOException, which is a timeout.
            if (cause instanceof InterruptedException
                    || cause instanceof ClosedByInterruptException
                    || cause.getClass() == InterruptedIOException.class) {
                return true;
            }
        }
        return false;
    }

    private static boolean isUnderSpringsScheduler(Throwable failure) {
        for (StackTraceElement frame : JdkObjects.stackOf(failure)) {
            if (frame.getClassName().equals(SPRINGS_SCHEDULER)) {
                return true;
            }
        }
        return false;
    }

    private static void note(Set<Fact> facts, Fact fact, boolean holds) {
        if (holds) {
            facts.add(fact);
        }
    }
}
