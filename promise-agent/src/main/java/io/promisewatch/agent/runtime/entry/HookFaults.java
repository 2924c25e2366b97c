package io.promisewatch.agent.runtime.entry;

import io.promisewatch.agent.runtime.jdk.AgentLog;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.state.AgentState;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureTag;
import io.promisewatch.agent.runtime.state.StuckWatch;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of a fault in a hook, which the guard has kept from the program. The agent has missed an event, so it gives
 * up the future that the hook was about, which it might misjudge. A hook that fails again and again takes its kind with it.
 */
public final class HookFaults {
    private static final int MAX_FAULTS = 100;
    private static final Map<String, AtomicLong> COUNTS = new ConcurrentHashMap<>();

    private HookFaults() {}

    /** Takes the hook's first two arguments that are objects. It may throw, which the guard ignores. */
    public static void caught(Throwable fault, String hook, @Nullable Object first, @Nullable Object second) {
        // A refusal is the program's policy, and a lack of stack or heap its state. Neither is a fault of the hook's.
        if (fault instanceof SecurityException || JdkObjects.causeOf(fault) instanceof SecurityException) {
            AgentState.misses("gives up the futures for which a SecurityManager refuses it what it needs");
        } else if (!(fault instanceof VirtualMachineError)) {
            count(fault, hook, FutureModels.of(first) != null ? first : second);
        }
        giveUp(first);
        giveUp(second);
    }

    private static void count(Throwable fault, String hook, @Nullable Object future) {
        long count = COUNTS.computeIfAbsent(hook, unused -> new AtomicLong()).incrementAndGet();
        if (count == 1) {
            StringWriter stack = new StringWriter();
            fault.printStackTrace(new PrintWriter(stack));
            AgentLog.say("could not follow a future in " + hook + ", so reports may be missing: "
                    + stack.toString().stripTrailing());
        }
        FutureModel model = count >= MAX_FAULTS ? FutureModels.of(future) : null;
        if (model != null) {
            AgentState.switchOff(model.kind, hook + " has failed " + MAX_FAULTS + " times");
        }
    }

    private static void giveUp(@Nullable Object subject) {
        if (subject instanceof CompletableFuture<?>[] inputs) {
            Arrays.stream(inputs).forEach(HookFaults::giveUp);
        }
        FutureModel model = FutureModels.of(subject);
        FutureTag tag =
                subject instanceof FutureTag own ? own : subject == null || model == null ? null : model.tag(subject);
        if (tag != null) {
            StuckWatch.end(tag);
            tag.handle();
        }
    }
}
