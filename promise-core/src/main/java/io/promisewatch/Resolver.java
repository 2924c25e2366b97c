package io.promisewatch;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The authority to settle one promise, from any thread. The first call of {@link #resolve}, {@link #reject} or
 * {@link #follow} wins; later ones do nothing and return false.
 *
 * @param <T> the type of the promise's value
 */
public sealed class Resolver<T extends @Nullable Object> permits Deferred {
    final SourceNode<T> source;

    Resolver(SourceNode<T> source) {
        this.source = source;
    }

    /** Fulfils the promise. The value may be null, and is not unwrapped if it is a stage. */
    public final boolean resolve(T value) {
        return source.complete(Outcomes.of(value));
    }

    /** Rejects the promise. A {@code CancellationException} raises no alarm. */
    public final boolean reject(Throwable reason) {
        return source.fail(requireNonNull(reason, "reason is null"), false);
    }

    /**
     * Gives the promise the outcome of the stage, when that has one. If that makes a promise follow itself, it is
     * rejected with an {@link IllegalStateException}.
     */
    public final boolean follow(CompletionStage<? extends T> stage) {
        return source.follow(requireNonNull(stage, "stage is null"));
    }

    /**
     * Sends an update to the {@link Promise#progress progress} handlers further down the chain.
     *
     * @return false if the promise has been resolved, or if a handler that is 10,000 updates behind missed this one
     */
    public final boolean progress(Object update) {
        requireNonNull(update, "update is null");
        return !source.isClaimed() && ProgressNode.send(source, update);
    }
}
