package io.promisewatch.agent.analysis;

/** What a method does with the future that it is called on, or is given. */
public enum MethodRole {
    /** Gives the outcome to its caller, as {@code join} does. */
    READS,
    /** Sets the outcome. */
    COMPLETES,
    /** Looks at it without taking the outcome, as {@code isDone} does. */
    INSPECTS,
    /** Returns that same future, as {@code orTimeout} does. */
    RETURNS_RECEIVER,
    /** Reads the futures that it is given, as {@code allOf} does. */
    READS_ARGUMENTS,
    /** Starts the task that it is given, which says nothing of who will read it. */
    STARTS_ARGUMENT
}
