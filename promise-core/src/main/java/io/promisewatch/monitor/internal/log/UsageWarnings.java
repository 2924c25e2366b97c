package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.internal.capture.Stitcher;
import io.promisewatch.monitor.internal.support.DeliveryQueue;
import io.promisewatch.monitor.internal.support.LineText;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Warnings of how promises are used, which are no incidents. Their text is put together on a thread of its own, since
 * finding a line may read a class file. The caller limits how often it warns.
 */
public final class UsageWarnings {
    private final IncidentLog log;
    private final Stitcher stitcher;
    private final DeliveryQueue queue;

    public UsageWarnings(IncidentLog log, Stitcher stitcher) {
        this.log = log;
        this.stitcher = stitcher;
        this.queue = new DeliveryQueue("warnings", failure -> log.failure("A warning", failure));
    }

    /** Logs the line that the function returns, unless that is null. */
    public void add(Function<Stitcher, @Nullable String> text) {
        queue.offer(() -> {
            String line = text.apply(stitcher);
            if (line != null) {
                log.warning(LineText.escape(line));
            }
        });
    }

    /** Waits until the log has the warnings so far, or {@code System.nanoTime()} reaches the deadline. */
    public void await(long deadline) {
        queue.await(deadline);
    }

    public void close() {
        queue.close();
    }
}
