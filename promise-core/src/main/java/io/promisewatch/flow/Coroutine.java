package io.promisewatch.flow;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.function.ThrowingBiFunction;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Straight-line code that awaits stages, with {@code try}, {@code catch} and {@code finally}.
 *
 * <pre>{@code
 * Promise<Receipt> receipt = Coroutine.call(co -> {
 *     Order order = co.await(orders.find(id));
 *     return co.await(payments.charge(order));
 * });
 * }</pre>
 *
 * <p>The body runs where {@link Promise#async} work does: on a virtual thread where the JDK has them, and otherwise on a
 * thread that it holds while it waits. A coroutine is never stuck itself; a stage that it awaits can be.
 */
public final class Coroutine {
    private final CancellationToken token;

    /** The last failure that an await threw, so that the trace can go on from there if the body lets it through. */
    private volatile @Nullable Awaited failed;

    private record Awaited(Throwable reason, FlowSupport support) {}

    private Coroutine(CancellationToken token) {
        this.token = token;
    }

    /** Starts a coroutine, and returns a promise for what its body returns or throws. */
    public static <T extends @Nullable Object> Promise<T> call(ThrowingFunction<Coroutine, ? extends T> body) {
        return call(CancellationToken.never(), body);
    }

    /**
     * Like {@link #call(ThrowingFunction)}, but once the token is cancelled the body does not begin, and every
     * {@link #await} throws a {@code CancellationException}. A clean-up can still wait with {@link Promise#await()}.
     */
    public static <T extends @Nullable Object> Promise<T> call(
            CancellationToken token, ThrowingFunction<Coroutine, ? extends T> body) {
        requireNonNull(token, "token is null");
        return new Coroutine(token).start(FlowCalls.of("call", requireNonNull(body, "body is null")), body);
    }

    /** Returns a function that starts a coroutine for each argument. */
    public static <A extends @Nullable Object, T extends @Nullable Object> Function<A, Promise<T>> lift(
            ThrowingBiFunction<Coroutine, ? super A, ? extends T> body) {
        requireNonNull(body, "body is null");
        return argument -> new Coroutine(CancellationToken.never())
                .start(FlowCalls.walked("apply"), co -> body.apply(co, argument));
    }

    /**
     * Waits for the stage and returns its value.
     *
     * @throws java.util.concurrent.CancellationException if the coroutine's token is cancelled, before or meanwhile
     * @throws Exception the stage's original exception, which is thereby handled
     */
    public <T extends @Nullable Object> T await(CompletionStage<T> stage) throws Exception {
        Promise<T> promise = Promise.when(stage);
        try {
            return token.watch(promise).await();
        } catch (Throwable thrown) {
            failed = new Awaited(thrown, FlowCalls.behind(promise, "await"));
            throw thrown;
        }
    }

    private <T extends @Nullable Object> Promise<T> start(
            FlowSupport support, ThrowingFunction<Coroutine, ? extends T> body) {
        return Promise.when(support.<T>async(false, () -> {
            try {
                token.throwIfCancelled();
                return Promise.resolve(body.apply(this));
            } catch (Throwable thrown) {
                Awaited last = failed;
                if (last == null || last.reason != thrown) {
                    throw thrown;
                }
                return last.support.reject(thrown);
            }
        }));
    }
}
