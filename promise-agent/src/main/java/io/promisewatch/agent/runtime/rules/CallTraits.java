package io.promisewatch.agent.runtime.rules;

/** What the analysis found out about a call that yields a future. Each is one bit of a {@code long}. */
public final class CallTraits {
    // What the calling method does with the result.

    /** Returns it. */
    public static final long RETURNED = 1L;

    /** Stores it in a field or an atomic reference. */
    public static final long FIELD = 1L << 1;

    /** Passes it to a method, or stores it in an array. */
    public static final long PASSED = 1L << 2;

    /** Passes it to a map's {@code put}. */
    public static final long STORED = 1L << 3;

    /** Passes it to a constructor, which probably stores it in a field. */
    public static final long CONSTRUCTOR = 1L << 4;

    /** Lets a lambda capture it. */
    public static final long CAPTURED = 1L << 5;

    /** Asks for its outcome, as {@code join} does. */
    public static final long READ = 1L << 6;

    /** Attaches a step that passes a failure on. */
    public static final long CONTINUED = 1L << 7;

    /** Attaches a step that takes a failure. */
    public static final long RECOVERED = 1L << 8;

    /** Completes or cancels it. */
    public static final long COMPLETED = 1L << 9;

    /** Only looks at it, as {@code isDone} or a comparison with null does. */
    public static final long INSPECTED = 1L << 10;

    /** None of the above. */
    public static final long DROPPED = 1L << 11;

    /** The class has a line that may yet read it or go on from it. */
    public static final long READ_LATER = 1L << 12;

    // What the call is.

    /** It makes a future that code completes by hand, such as {@code new CompletableFuture<>()}. Any other is work. */
    public static final long HAND_MADE = 1L << 13;

    /** The method is a library's. */
    public static final long LIBRARY = 1L << 14;

    /** It returns its own receiver, as {@code orTimeout} does, so the future does not change hands. */
    public static final long SELF = 1L << 15;

    /** It looks a future up in a map, and uses the result as one. A look-up whose result is dropped or not cast gets no hook. */
    public static final long LOOKUP = 1L << 16;

    /** It attaches a step to a future. */
    public static final long STEP = 1L << 17;

    /** The step takes a failure, as {@code exceptionally} does. */
    public static final long HANDLES = 1L << 18;

    /** The step shows a failure to a callback and passes it on, as {@code whenComplete} does. */
    public static final long PEEKS = 1L << 19;

    /** The step's handler runs on an executor. */
    public static final long ASYNC = 1L << 20;

    /** It starts a job that runs again and again. */
    public static final long PERIODIC = 1L << 21;

    /** It starts many tasks, and waits for them before it returns their futures. */
    public static final long MANY = 1L << 22;

    /** The future is also put into a completion service's queue, where it is meant to be read. */
    public static final long QUEUED_FOR_READER = 1L << 23;

    /** It starts work without a result, which may be an endless loop. */
    public static final long NO_VALUE = 1L << 24;

    /** The future stands for an event that need never come, such as the end of a process. */
    public static final long EVENT = 1L << 25;

    /** It is given a future, which it may be returning. */
    public static final long TAKES_FUTURE = 1L << 26;

    /** It stands in a constructor or a static initialiser. */
    public static final long IN_INITIALISER = 1L << 27;

    /** It is a call of a static method. */
    public static final long STATIC = 1L << 28;

    /** It is a step that the very next call continues, with nothing in between but making a lambda. */
    public static final long CHAINED = 1L << 29;

    /** It is a {@code new} whose field gets another new future outside of the initialisers. */
    public static final long RENEWED = 1L << 30;

    /** The uses that let other code get at the future. */
    public static final long ESCAPES = RETURNED | FIELD | PASSED | CAPTURED;

    /** The uses of somebody who wants the outcome, unlike one who only completes the future. */
    public static final long WANTED = ESCAPES | READ | CONTINUED | RECOVERED | DROPPED;

    private CallTraits() {}
}
