package io.promisewatch.agent.hook;

import java.util.concurrent.atomic.AtomicBoolean;

/** Where the agent speaks of itself. Not to a logger: asking for one this early would fix the logging set-up. */
public final class AgentLog {
    private static final AtomicBoolean HOOK_FAILED = new AtomicBoolean();

    private AgentLog() {}

    /** Prints one line on standard error. */
    public static void say(String message) {
        System.err.println("promise-agent: " + message);
    }

    /** Notes that a hook has failed, which must never reach the application. */
    public static void inHook(Throwable failure) {
        // With no stack or heap left nothing can be said, and the program will meet that error by itself.
        if (!(failure instanceof VirtualMachineError) && !HOOK_FAILED.getAndSet(true)) {
            say("could not follow a future, so reports may be missing: " + failure);
        }
    }
}
