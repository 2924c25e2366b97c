package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.AgentLog;
import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.WeakIdentityMap;
import io.promisewatch.agent.runtime.rules.Call;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.Facts;
import io.promisewatch.agent.runtime.rules.Standing;
import io.promisewatch.agent.runtime.rules.Verdict;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Says on standard error which facts and which rule are behind each verdict, if {@code promisewatch.agent.debug} is on. */
public final class VerdictLog {
    /** For each failure its {@link Story}, and for each call that makes signals the rule that was named last. */
    private static final WeakIdentityMap SAID = new WeakIdentityMap(false);

    private static final AtomicLong FAILURES = new AtomicLong();
    private static volatile boolean on;

    /** What is said of one failure. One thread prints at a time, and again for those that came meanwhile, so none waits. */
    private static final class Story {
        final AtomicInteger changes = new AtomicInteger();
        volatile Standing latest;
        long number;

        /** A failure that is handled from the start has no verdict to print. */
        String said = "handled";

        Story(Standing first) {
            latest = first;
        }
    }

    private VerdictLog() {}

    public static void setOn(boolean wanted) {
        on = wanted;
    }

    /** One of the failure's futures has been judged. The caller must hold no lock, since the stream is the application's. */
    static void judged(FutureRejection failure, Standing latest) {
        if (!on || failure.origin() == null) {
            return;
        }
        SAID.replace(failure, null, new Story(latest));
        Story story = (Story) Objects.requireNonNull(SAID.get(failure));
        story.latest = latest;
        for (int untold = story.changes.getAndIncrement() == 0 ? 1 : 0;
                untold > 0;
                untold = story.changes.addAndGet(-untold)) {
            Throwable reason = failure.reason();
            String text = reason == null ? "handled" : describe(reason, failure.verdict(), story.latest);
            if (!text.equals(story.said)) {
                story.said = text;
                story.number = story.number > 0 ? story.number : FAILURES.incrementAndGet();
                AgentLog.say("failure " + story.number + ": " + text);
            }
        }
    }

    /** A source of this call is still pending when its watch starts. */
    static void staysPending(HookedCall maker) {
        String rule = on ? maker.signalRule() : null;
        Object before = rule == null ? null : SAID.get(maker);
        if (rule != null && !rule.equals(before) && SAID.replace(maker, before, rule)) {
            AgentLog.say("callbacks are not stuck, by the rule \"" + rule + "\"\n    made by: " + describe(maker));
        }
    }

    /** A pending future of this call is being reported. */
    public static void stuck(HookedCall maker) {
        if (on) {
            String why = maker.isSignal() ? "a blocked thread" : "work that should end";
            AgentLog.say("stuck, by the rule \"" + why + "\"\n    made by: " + describe(maker));
        }
    }

    /** Without the exception's message, which may hold a secret. */
    private static String describe(Throwable reason, @Nullable Verdict verdict, Standing latest) {
        Standing standing = verdict == null ? latest : verdict.decisive();
        Facts facts = standing.facts();
        String outcome = verdict == null
                ? "no report"
                : standing.excuse() != null
                        ? "discarded"
                        : verdict.held()
                                ? "an alarm if it is lost"
                                : verdict.canWait()
                                        ? "an alarm unless it is read within 60 grace periods"
                                        : "an alarm unless it is handled in time";
        return outcome + ", by the rule \"" + standing.rule().title + "\""
                + "\n    thrown:  " + reason.getClass().getName()
                + "\n    made by: " + describe(facts.maker())
                + "\n    held by: " + describe(facts.holder())
                + "\n    facts:   " + facts.known();
    }

    private static String describe(@Nullable Call call) {
        if (call == null) {
            return "nobody";
        }
        List<String> traits = new ArrayList<>();
        for (Field trait : CallTraits.class.getFields()) {
            if (Members.read(trait, CallTraits.class) instanceof Long bit && Long.bitCount(bit) == 1 && call.has(bit)) {
                traits.add(trait.getName());
            }
        }
        return call.operation + " at " + call.frame + " " + traits;
    }
}
