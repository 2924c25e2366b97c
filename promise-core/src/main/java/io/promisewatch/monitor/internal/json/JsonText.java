package io.promisewatch.monitor.internal.json;

import java.util.Collection;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes maps, lists, texts, whole numbers and flags as JSON. The result is ASCII, so its length is its size. */
public final class JsonText {
    private JsonText() {}

    public static String of(@Nullable Object value) {
        StringBuilder text = new StringBuilder();
        write(value, text);
        return text.toString();
    }

    private static void write(@Nullable Object value, StringBuilder text) {
        if (value instanceof Map<?, ?> object) {
            each(object.entrySet(), '{', '}', text, field -> {
                quote(String.valueOf(field.getKey()), text);
                write(field.getValue(), text.append(':'));
            });
        } else if (value instanceof Collection<?> list) {
            each(list, '[', ']', text, item -> write(item, text));
        } else if (value instanceof String string) {
            quote(string, text);
        } else {
            text.append(value);
        }
    }

    private static <T> void each(Collection<T> items, char open, char close, StringBuilder text, Consumer<T> writer) {
        int start = text.append(open).length();
        for (T item : items) {
            if (text.length() > start) {
                text.append(',');
            }
            writer.accept(item);
        }
        text.append(close);
    }

    private static void quote(String string, StringBuilder text) {
        text.append('"');
        for (int i = 0; i < string.length(); i++) {
            char c = string.charAt(i);
            if (c == '"' || c == '\\') {
                text.append('\\').append(c);
            } else if (c < ' ' || c > '~') {
                text.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                text.append(c);
            }
        }
        text.append('"');
    }
}
