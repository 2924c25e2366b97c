package io.promisewatch.spring;

import io.promisewatch.monitor.internal.config.Durations;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.util.Assert;

/**
 * The settings that the starter adds to the core's.
 *
 * @param mdcKeys the keys of the logging context that an incident may show
 * @param traceUrl the template of links to a tracing system
 * @param healthWindow how long an alarm counts against health
 */
record StarterSettings(List<String> mdcKeys, @Nullable String traceUrl, Duration healthWindow) {
    private static final String MDC_KEYS = "promisewatch.monitor.mdc-keys";
    private static final String TRACE_LINK = "promisewatch.trace-url";
    private static final String HEALTH_WINDOW = "promisewatch.health.window";

    private static final Pattern TRACE_URL = Pattern.compile("(?i:https?)://\\S*\\{traceId}\\S*");

    static StarterSettings read(BootSettings settings) {
        return new StarterSettings(
                settings.list(MDC_KEYS),
                settings.parse(TRACE_LINK, "an http or https URL that contains {traceId}", StarterSettings::traceUrl)
                        .orElse(null),
                settings.parse(
                                HEALTH_WINDOW,
                                "a duration above zero, such as 200ms, 30s or PT1S",
                                StarterSettings::positive)
                        .orElse(Duration.ofMinutes(5)));
    }

    private static String traceUrl(String text) {
        Assert.isTrue(TRACE_URL.matcher(text).matches(), text);
        return text;
    }

    private static Duration positive(String text) {
        Duration duration = Durations.parse(text);
        Assert.isTrue(duration.compareTo(Duration.ZERO) > 0, text);
        return duration;
    }
}
