package io.promisewatch.spring;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;

/** A JSON object. Being a map, it keeps its field names whichever library and naming strategy the application has. */
final class Json extends LinkedHashMap<String, @Nullable Object> implements OperationResponseBody {
    private static final long serialVersionUID = 1;

    static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    Json with(String field, @Nullable Object value) {
        put(field, value);
        return this;
    }

    /** Adds a value in the form of its {@code toString}, such as an instant or a frame. */
    Json withText(String field, @Nullable Object value) {
        return with(field, value == null ? null : value.toString());
    }

    <T> Json withEach(String field, List<T> values, Function<T, Json> form) {
        return with(field, values.stream().map(form).toList());
    }
}
