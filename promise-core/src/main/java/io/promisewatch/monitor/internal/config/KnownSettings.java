package io.promisewatch.monitor.internal.config;

import io.promisewatch.monitor.internal.support.BoundedText;
import io.promisewatch.monitor.internal.support.LineText;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds misspelt settings, which would otherwise have no effect and leave no sign. It never reads a value. */
public final class KnownSettings {
    private static final String PREFIX = "promisewatch";
    private static final int MAX_NAME = 200;

    /** Those of all modules, since the agent cannot know which of them will start. A test holds it to the manual. */
    private static final List<String> NAMES = List.of(
            "agent.attach",
            "agent.debug",
            "agent.kinds-off",
            "application",
            "attach-traces",
            "health.window",
            "log.per-minute",
            "monitor.blocked-after",
            "monitor.enabled",
            "monitor.grace",
            "monitor.hide-messages",
            "monitor.ignore.exceptions",
            "monitor.ignore.packages",
            "monitor.mask-secrets",
            "monitor.mdc-keys",
            "monitor.stuck-after",
            "packages.exclude",
            "packages.include",
            "push.interval",
            "pool.max-size",
            "pool.size",
            "push.token",
            "push.url",
            "release.commit",
            "release.version",
            "scheduler",
            "source-url",
            "trace-url",
            "traces");

    /** The service checks its own, and Kubernetes sets the others for a Service named promisewatch. */
    private static final List<String> NOT_OURS = List.of("dashboard", "port", "service");

    private static final AtomicBoolean SYSTEM_CHECKED = new AtomicBoolean();

    private KnownSettings() {}

    /** Gives a warning for each unknown system property and environment variable. Only the first call does anything. */
    public static void checkSystem(Consumer<String> warnings) {
        if (SYSTEM_CHECKED.getAndSet(true)) {
            return;
        }
        Set<String> names = new TreeSet<>(System.getProperties().stringPropertyNames());
        names.addAll(System.getenv().keySet());
        for (String name : names) {
            String warning = warning(name);
            if (warning != null) {
                warnings.accept(warning);
            }
        }
    }

    /** Returns the warning for a name in any spelling, or null if it is a setting or does not claim to be one. */
    public static @Nullable String warning(String name) {
        if (!name.regionMatches(true, 0, PREFIX + ".", 0, PREFIX.length() + 1)
                && !name.regionMatches(true, 0, PREFIX + "_", 0, PREFIX.length() + 1)) {
            return null;
        }
        String shown = BoundedText.cut(name, MAX_NAME, name.length());
        String given = letters(shown.substring(PREFIX.length()));
        if (NOT_OURS.stream().anyMatch(given::startsWith)
                || NAMES.stream().map(KnownSettings::letters).anyMatch(given::equals)) {
            return null;
        }
        String nearest = NAMES.stream()
                .min(Comparator.comparingInt(known -> distance(given, known)))
                .orElseThrow();
        return LineText.escape(shown) + " is not a setting, and has no effect. The nearest is " + PREFIX + "."
                + nearest;
    }

    /** Leaving out a name's first part, as in {@code promisewatch.grace}, counts as one mistake. */
    private static int distance(String given, String known) {
        String withoutGroup = known.substring(known.indexOf('.') + 1);
        return Math.min(edits(given, letters(known)), 1 + edits(given, letters(withoutGroup)));
    }

    /** Returns the Levenshtein distance. */
    private static int edits(String from, String to) {
        int[] row = new int[to.length() + 1];
        for (int j = 0; j < row.length; j++) {
            row[j] = j;
        }
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0];
            row[0] = i + 1;
            for (int j = 1; j < row.length; j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
            }
        }
        return row[to.length()];
    }

    /** So that every spelling, and every index of a list, compares alike. */
    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }
}
