package io.promisewatch.dashboard.fleet;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads the items of a list one by one, so that an item which cannot be read costs only itself. */
final class SkippedItems {

    private int skipped;
    private @Nullable String firstCause;

    <T> List<T> readEach(List<JsonField> items, Function<JsonField, T> reader) {
        List<T> read = new ArrayList<>();
        for (JsonField item : items) {
            try {
                read.add(reader.apply(item));
            } catch (PollFailure e) {
                if (skipped++ == 0) {
                    firstCause = e.getMessage();
                }
            }
        }
        return read;
    }

    /** What was left out and why, if anything was. */
    Optional<String> note() {
        return Optional.ofNullable(firstCause)
                .map(cause -> "left out " + skipped + " that could not be read: " + cause);
    }
}
