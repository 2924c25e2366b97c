package io.promisewatch.monitor.internal.json;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A JSON object. Being a map, it keeps its field names whichever library and naming strategy the application has. */
public class JsonObject extends LinkedHashMap<String, @Nullable Object> {
    private static final long serialVersionUID = 1;

    public static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    public JsonObject with(String field, @Nullable Object value) {
        put(field, value);
        return this;
    }

    /** Adds a value in the form of its {@code toString}, such as an instant or a frame. */
    public JsonObject withText(String field, @Nullable Object value) {
        return with(field, value == null ? null : value.toString());
    }

    public <T> JsonObject withEach(String field, List<T> values, Function<T, JsonObject> form) {
        return with(field, values.stream().map(form).toList());
    }
}
