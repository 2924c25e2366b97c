package io.promisewatch;

import org.jspecify.annotations.Nullable;

/**
 * A pending promise together with the authority to settle it. Give consumers the {@link #promise} and producers the
 * {@link #resolver}.
 *
 * @param <T> the type of the promise's value
 */
public final class Deferred<T extends @Nullable Object> extends Resolver<T> {

    Deferred(SourceNode<T> source) {
        super(source);
    }

    /** Returns the promise. */
    public Promise<T> promise() {
        return source;
    }

    /** Returns the authority to settle the promise, without the promise. */
    public Resolver<T> resolver() {
        return new Resolver<>(source);
    }
}
