package io.promisewatch.agent.runtime.jdk;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the private state of the JDK's and libraries' classes, which code inside {@code java.base} may do. */
public final class Members {
    private Members() {}

    /** Returns a class that is nested in one of the JDK's. */
    public static Class<?> nested(Class<?> outer, String name) {
        try {
            return Class.forName(outer.getName() + "$" + name, false, outer.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new LinkageError("it has no class " + name, e);
        }
    }

    /** Returns the handle of a field in the JDK. */
    public static VarHandle handle(Class<?> owner, String name, Class<?> type) {
        return Objects.requireNonNull(findHandle(owner, name, type), "it has no field " + name);
    }

    /** Keeps a field from reflection, as the JDK does with some of its own. */
    static void hide(Class<?> owner, String field) {
        try {
            Class.forName("jdk.internal.reflect.Reflection")
                    .getMethod("registerFieldsToFilter", Class.class, Set.class)
                    .invoke(null, owner, Set.of(field));
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("it cannot hide a field", e);
        }
    }

    /** Returns the handle of a method in the JDK, which runs that very method, and no override of it. */
    public static MethodHandle special(Class<?> owner, String name, MethodType type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findSpecial(owner, name, type, owner);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("it has no method " + name, e);
        }
    }

    public static Object call(MethodHandle method, Object owner) {
        try {
            return method.invoke(owner);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable checked) {
            throw new UndeclaredThrowableException(checked);
        }
    }

    static @Nullable VarHandle findHandle(Class<?> owner, String name, Class<?> type) {
        try {
            return MethodHandles.privateLookupIn(owner, MethodHandles.lookup()).findVarHandle(owner, name, type);
        } catch (ReflectiveOperationException e) {
            return null;
        }
    }

    /** Returns the field of a library's class, or of a superclass, with any of these names. */
    public static Field field(Class<?> owner, String... names) {
        return Objects.requireNonNull(findField(owner, names), "it has no field " + names[0]);
    }

    /** Like {@link #field}, but returns null if there is none. */
    public static @Nullable Field findField(Class<?> owner, String... names) {
        for (Class<?> type = owner; type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (List.of(names).contains(field.getName())) {
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        return null;
    }

    /** Returns a public method of a library's class. */
    public static Method method(Class<?> owner, String name, Class<?>... parameters) {
        try {
            Method method = owner.getMethod(name, parameters);
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("it has no method " + name, e);
        }
    }

    /** Returns a method of the JDK's that is not public. */
    static Method declared(Class<?> owner, String name, Class<?>... parameters) {
        try {
            Method method = owner.getDeclaredMethod(name, parameters);
            method.setAccessible(true);
            return method;
        } catch (NoSuchMethodException e) {
            throw new LinkageError("it has no method " + name, e);
        }
    }

    public static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field.getName(), e);
        }
    }

    public static @Nullable Object call(Method method, @Nullable Object owner, Object... arguments) {
        try {
            return method.invoke(owner, arguments);
        } catch (ReflectiveOperationException e) {
            if (e.getCause() instanceof VirtualMachineError exhausted) {
                throw exhausted;
            }
            throw new LinkageError(method.getName(), e);
        }
    }

    /** Returns what the object's instance fields refer to. */
    public static List<Object> referents(Object owner) {
        List<Object> values = new ArrayList<>();
        for (Class<?> type = owner.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                Object value = !Modifier.isStatic(field.getModifiers())
                                && !field.getType().isPrimitive()
                                && field.trySetAccessible()
                        ? read(field, owner)
                        : null;
                if (value != null) {
                    values.add(value);
                }
            }
        }
        return values;
    }
}
