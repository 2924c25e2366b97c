package io.promisewatch.monitor.internal.intake;

import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import org.jspecify.annotations.Nullable;

/**
 * What the agent makes of a future's failure, from what the code has done with the future so far.
 *
 * @param futureType such as {@code FutureTask}
 * @param droppedAt the call that last had the future
 * @param last the last step that the failure has reached
 * @param discardedBy why it is no alarm; null if it is one
 * @param held whether it waits inside a combinator, so that only its loss is reported
 * @param explanation what the report should say beside its trace
 * @param callbackThrew what the {@code whenComplete} callback that got the failure has thrown
 */
public record FutureVerdict(
        String futureType,
        @Nullable CallSite droppedAt,
        TraceStep last,
        @Nullable String discardedBy,
        Patience patience,
        boolean held,
        @Nullable String explanation,
        @Nullable Throwable callbackThrew) {}
