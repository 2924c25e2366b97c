package io.promisewatch.flow;

/**
 * The authority to cancel some work. Its owner keeps it, and gives the work the {@link #token}, which can only be
 * asked. It is safe for any number of threads.
 */
public final class CancellationSource {
    private final CancellationToken token = new CancellationToken();

    /** Makes a source that has not been cancelled. */
    public CancellationSource() {}

    /** Returns the token that this source cancels. */
    public CancellationToken token() {
        return token;
    }

    /**
     * Cancels the token for good. It does not wait for the work to end.
     *
     * @return false if it had been cancelled before
     */
    public boolean cancel() {
        return token.cancel();
    }
}
