package io.promisewatch.interop;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Gate;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Delivers calls to one recipient when it is there: in order, without overlap, and not waiting for their answers. */
final class Mailbox<T extends @Nullable Object> {
    private static final int MAX_WAITING = 100_000;

    private final Promise<T> recipient;
    private final AtomicInteger waiting = new AtomicInteger();

    /** Opens when the latest call has been delivered. */
    private final AtomicReference<@Nullable Gate> tail = new AtomicReference<>();

    Mailbox(Promise<T> recipient) {
        this.recipient = recipient;
    }

    /** Returns a promise for the stage that the delivery returns. */
    CompletionStage<?> send(FlowSupport support, ThrowingFunction<T, CompletionStage<?>> delivery) {
        if (waiting.incrementAndGet() > MAX_WAITING) {
            waiting.decrementAndGet();
            return support.reject(new RejectedExecutionException(MAX_WAITING + " calls are waiting to be delivered"));
        }
        Gate delivered = support.gate();
        Gate ahead = tail.getAndSet(delivered);
        CompletionStage<T> ready = ahead == null ? recipient : support.flatMap(ahead.stage(), unused -> recipient);
        // The answer travels as a value, so that the next call does not wait for it.
        CompletionStage<CompletionStage<?>> answer =
                support.flatMap(ready, (T arrived) -> Promise.<CompletionStage<?>>resolve(delivery.apply(arrived)));
        CompletionStage<CompletionStage<?>> passed = support.always(answer, () -> {
            waiting.decrementAndGet();
            delivered.open();
        });
        return support.<CompletionStage<?>, Object>flatMap(passed, stage -> stage);
    }
}
