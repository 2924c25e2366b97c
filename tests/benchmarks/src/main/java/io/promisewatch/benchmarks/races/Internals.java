package io.promisewatch.benchmarks.races;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Reaches what the races must drive by hand, and the library rightly hides. */
final class Internals {
    private Internals() {}

    static Object get(Object owner, String... path) {
        Object value = owner;
        try {
            for (String name : path) {
                value = field(value, name).get(value);
            }
        } catch (IllegalAccessException e) {
            throw new LinkageError(String.join(".", path), e);
        }
        return value;
    }

    static void set(Object owner, String name, Object value) {
        try {
            field(owner, name).set(owner, value);
        } catch (IllegalAccessException e) {
            throw new LinkageError(name, e);
        }
    }

    static @Nullable Object call(Object owner, String name, Object... arguments) {
        try {
            for (Method method : owner.getClass().getDeclaredMethods()) {
                if (method.getName().equals(name) && method.getParameterCount() == arguments.length) {
                    method.setAccessible(true);
                    return method.invoke(owner, arguments);
                }
            }
            throw new NoSuchMethodException(name);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(name, e);
        }
    }

    private static Field field(Object owner, String name) {
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (field.getName().equals(name)) {
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new LinkageError(owner.getClass().getName() + " has no field " + name);
    }
}
