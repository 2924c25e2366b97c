package io.promisewatch.agent.runtime.state;

import java.util.List;

/** What a pending future waits for: the future before it, whose tag this then is, or one of the things below. */
public sealed interface Awaited permits FutureTag, Awaited.Inputs, Awaited.RunningTask, Awaited.APromise {

    /** The inputs of a combinator that had not ended well when it was made. */
    record Inputs(List<FutureTag> tags) implements Awaited {}

    /** A task that began before the application had its future. */
    record RunningTask(Thread thread) implements Awaited {}

    /** A promise, whose own monitor sees if it hangs. */
    record APromise() implements Awaited {}
}
