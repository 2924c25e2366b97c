package io.promisewatch.agent.runtime.rules;

/** Something that has happened to a failed future. The facts from the bytecode are the {@link CallTraits}. */
public enum Fact {
    /** Its holder did not use it, and nothing has been attached to it since. */
    DROPPED,
    /** A step of the application's takes its failure on. */
    CONTINUED,
    /** A library has attached something to it since the application got it. */
    TAKEN_BY_LIBRARY,
    /** It is an input of a combinator, such as {@code allOf}, that still waits for others. */
    IN_OPEN_COMBINATOR,
    /** A combinator of it has failed with this very failure. */
    PASSED_ON_BY_COMBINATOR,
    /** Code has learnt that it failed, without asking for the exception. */
    CHECKED,
    /** A library read the failure while a method was returning the future, and may yet hand the future on. */
    READ_IN_TRANSIT,
    /** The failure began in its own step, and did not come from the future before it. */
    BEGAN_IN_ITS_STEP,
    /** A {@code whenComplete} callback got the failure, and threw. */
    CALLBACK_THREW,
    /** The same exception was handled on a future of its {@linkplain Call#siblingFamily family}. */
    SIBLING_HANDLED,
    /** A wait for it has timed out or was interrupted. */
    WAIT_GIVEN_UP,

    // Of the futures that the same thread made in the same task.

    /** A thread has blocked on one of them. */
    A_WAIT_BLOCKED,
    /** A wait for one of them has thrown, or timed out. */
    A_WAIT_THREW,
    /** The class that held that one also holds this future. */
    A_WAIT_THREW_IN_HOLDERS_CLASS,

    // Of the future in which the failure began. All futures that share the failure have these.

    /** It is a job that runs again and again. */
    PERIODIC,
    /** It is a task, whose own {@code run} caught the exception. */
    TASK,
    /** It is the result of {@code supplyAsync}, {@code thenApplyAsync} or their like. */
    ASYNC,
    /** The exception, or a cause of it, is one that an interrupt brings about. */
    INTERRUPT_EXCEPTION,
    /** The thread on which the agent learnt of the failure was interrupted. */
    THREAD_INTERRUPTED,
    /** The exception was made in a task that Spring's scheduler runs. */
    UNDER_SPRINGS_SCHEDULER
}
