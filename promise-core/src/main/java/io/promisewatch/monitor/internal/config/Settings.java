package io.promisewatch.monitor.internal.config;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads {@code promisewatch.*} settings, spelled as Spring Boot would take them. An empty value is no value. */
public final class Settings {
    private final Function<String, @Nullable String> source;

    /** Takes the function from a setting's canonical name to its text. */
    public Settings(Function<String, @Nullable String> source) {
        this.source = source;
    }

    /** Looks a setting up in the system properties and then the environment, ignoring case and separators. */
    public static @Nullable String fromSystem(String name) {
        String wanted = relaxed(name);
        String exact = System.getProperty(name);
        if (exact != null) {
            return exact;
        }
        for (String key : System.getProperties().stringPropertyNames()) {
            if (relaxed(key).equals(wanted)) {
                return System.getProperty(key);
            }
        }
        return System.getenv().entrySet().stream()
                .filter(variable -> relaxed(variable.getKey()).equals(wanted))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse(null);
    }

    /** {@code target} throws IllegalArgumentException for a duration outside of {@code range}. */
    public void duration(String name, String range, Consumer<Duration> target) {
        read(
                name,
                "a duration " + range + ", such as 200ms, 30s or PT1S",
                text -> target.accept(Durations.parse(text)));
    }

    /** {@code target} throws IllegalArgumentException for a number outside of {@code range}. */
    public void number(String name, String range, Consumer<Integer> target) {
        read(name, "a whole number " + range, text -> target.accept(Integer.parseInt(text)));
    }

    /** {@code target} throws IllegalArgumentException for a text that is not what {@code allowed} says. */
    public void text(String name, String allowed, Consumer<String> target) {
        read(name, allowed, target);
    }

    /** For a value that no message may quote: what {@code target} throws is passed on as it is. */
    public void secret(String name, Consumer<String> target) {
        String value = source.apply(name);
        if (value != null && !value.isBlank()) {
            target.accept(value.strip());
        }
    }

    public void flag(String name, Consumer<Boolean> target) {
        read(
                name,
                "true or false",
                text -> target.accept(
                        switch (text.toLowerCase(Locale.ROOT)) {
                            case "true", "on", "yes", "1" -> true;
                            case "false", "off", "no", "0" -> false;
                            default -> throw new IllegalArgumentException();
                        }));
    }

    /** Gives the target the index of the chosen option. */
    public void choice(String name, List<String> options, Consumer<Integer> target) {
        read(name, "one of " + String.join(", ", options), text -> {
            // YAML reads a bare off as false.
            String chosen = text.equalsIgnoreCase("false") ? "off" : relaxed(text);
            int index = options.stream().map(Settings::relaxed).toList().indexOf(chosen);
            if (index < 0) {
                throw new IllegalArgumentException();
            }
            target.accept(index);
        });
    }

    /** {@code target} throws IllegalArgumentException for an entry that is not one of {@code what}. */
    public void names(String name, String what, Consumer<List<String>> target) {
        read(
                name,
                what + ", separated by commas",
                text -> target.accept(Arrays.stream(text.split(","))
                        .map(String::strip)
                        .filter(entry -> !entry.isEmpty())
                        .toList()));
    }

    private void read(String name, String allowed, Consumer<String> parser) {
        String value = source.apply(name);
        if (value == null || value.isBlank()) {
            return;
        }
        try {
            parser.accept(value.strip());
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new IllegalArgumentException("Invalid value '" + value + "' for " + name + ": must be " + allowed);
        }
    }

    private static String relaxed(String text) {
        return text.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "").replace(".", "");
    }

    /** Returns a package's name less the {@code .*} that it may be written with. */
    public static String withoutWildcard(String name) {
        return name.replaceFirst("\\.\\*{0,2}$", "");
    }
}
