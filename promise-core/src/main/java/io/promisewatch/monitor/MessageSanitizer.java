package io.promisewatch.monitor;

import org.jspecify.annotations.Nullable;

/** Takes secrets out of exception messages before the monitor stores or logs them. The default masking follows it. */
@FunctionalInterface
public interface MessageSanitizer {

    /**
     * Returns the text to keep, or null for none. If it throws, the message is hidden.
     *
     * @param exception the name of the exception's class
     * @param message the first 16,000 characters of its message
     */
    @Nullable
    String sanitize(String exception, String message);
}
