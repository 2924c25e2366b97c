package io.promisewatch.spring;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Reads settings as text, so that the core parses them and they mean what they mean in plain Java. */
final class BootSettings {
    private final Binder binder;

    BootSettings(Environment environment) {
        this.binder = Binder.get(environment);
    }

    /** Returns a setting's text, or null if it is absent or blank. The entries of a list are joined by commas. */
    @Nullable
    String text(String name) {
        String plain = binder.bind(name, String.class).orElse(null);
        List<String> entries = list(name);
        // One property source may have a text and another a list. The bound list comes from the one that takes
        // precedence, so the text is used only if it agrees with that list.
        String text = plain != null && split(plain).equals(entries) ? plain : String.join(",", entries);
        return text.isBlank() ? null : text;
    }

    List<String> list(String name) {
        return split(String.join(
                ",", binder.bind(name, Bindable.listOf(String.class)).orElseGet(List::of)));
    }

    private static List<String> split(String text) {
        return List.of(StringUtils.tokenizeToStringArray(text, ","));
    }

    /** The parser throws {@link IllegalArgumentException} for a text that is not what {@code allowed} says. */
    <T> Optional<T> parse(String name, String allowed, Function<String, T> parser) {
        String text = text(name);
        try {
            return Optional.ofNullable(text).map(String::strip).map(parser);
        } catch (IllegalArgumentException e) {
            throw new InvalidSettingException("Invalid value '" + text + "' for " + name + ": must be " + allowed);
        }
    }

    /** Hands the settings to one of the core's builders. */
    void applyTo(Consumer<Function<String, @Nullable String>> builder) {
        try {
            builder.accept(this::text);
        } catch (IllegalArgumentException e) {
            throw new InvalidSettingException(String.valueOf(e.getMessage()));
        }
    }
}
