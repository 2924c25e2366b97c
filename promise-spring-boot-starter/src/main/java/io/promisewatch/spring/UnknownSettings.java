package io.promisewatch.spring;

import io.promisewatch.Engine;
import io.promisewatch.monitor.Monitor;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Warns of misspelt settings, which would otherwise have no effect and leave no sign. */
final class UnknownSettings {
    private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of("promisewatch");

    private UnknownSettings() {}

    static void warn(Environment environment) {
        Set<String> known = known();
        for (var source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                listed.stream()
                        .filter(name -> PREFIX.isAncestorOf(name) && !isOthers(letters(name.toString())))
                        .filter(name -> !known.contains(letters(name.toString())))
                        .forEach(name -> LogFactory.getLog(ApplicationLogger.NAME)
                                .warn(name + " is not a setting, and has no effect"));
            }
        }
    }

    /** The core's are those that its builders ask for. */
    private static Set<String> known() {
        Set<String> known = new HashSet<>();
        Function<String, @Nullable String> note = name -> {
            known.add(letters(name));
            return null;
        };
        Monitor.builder().settings(note);
        Engine.builder().settings(note);
        StarterSettings.NAMES.forEach(name -> known.add(letters(name)));
        return known;
    }

    /** The service checks its own, and Kubernetes sets the others for a Service of this name. */
    private static boolean isOthers(String letters) {
        return Stream.of("dashboard", "port", "service").anyMatch(start -> letters.startsWith(PREFIX + start));
    }

    /** So that every spelling, and every index of a list, compares alike. */
    private static String letters(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    }
}
