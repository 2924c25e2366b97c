package io.promisewatch.monitor;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Whether the agent watches this JVM's futures and tasks. Without it the monitor sees only promises.
 *
 * @param on whether any kind of future is watched
 * @param cause why the agent, or one kind of future, is off, and how to fix that; null if nothing is
 * @param watched the kinds of future that are watched, such as {@code CompletableFuture}
 */
public record AgentStatus(boolean on, @Nullable String cause, List<String> watched) {

    /** Copies the kinds. */
    public AgentStatus {
        watched = List.copyOf(watched);
    }
}
