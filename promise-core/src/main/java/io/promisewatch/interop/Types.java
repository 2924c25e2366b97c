package io.promisewatch.interop;

import io.promisewatch.Promise;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What reflection can tell of the values that methods give and callbacks take. Null stands for a type that it cannot. */
final class Types {
    private Types() {}

    /** Returns the wrapper of a primitive type, and any other as it is. */
    static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    static boolean returnsPromise(Method method) {
        return method.getReturnType() == Promise.class || method.getReturnType() == CompletionStage.class;
    }

    static boolean returnsStage(Method method) {
        return CompletionStage.class.isAssignableFrom(method.getReturnType());
    }

    /** Returns the class of the method's value, which for a stage is that of the stage's value. */
    static @Nullable Class<?> valueOf(Method method) {
        Type returned = method.getGenericReturnType();
        return erased(
                returnsStage(method) ? resolve(CompletionStage.class.getTypeParameters()[0], returned) : returned);
    }

    /** Returns the classes that a callback of this type takes, or null if it is no functional interface without a result. */
    static @Nullable List<@Nullable Class<?>> takenBy(Type callback) {
        Class<?> type = erased(callback);
        List<Method> methods = type != null && type.isInterface() ? Proxies.abstractMethods(type) : List.of();
        if (methods.size() != 1 || methods.get(0).getReturnType() != void.class) {
            return null;
        }
        List<@Nullable Class<?>> taken = new ArrayList<>();
        for (Type parameter : methods.get(0).getGenericParameterTypes()) {
            taken.add(erased(parameter instanceof TypeVariable<?> variable ? resolve(variable, callback) : parameter));
        }
        return taken;
    }

    /** Whether a value of one class may stand where the other is wanted. What is unknown may. */
    static boolean fits(@Nullable Class<?> given, @Nullable Class<?> wanted) {
        return given == null || wanted == null || boxed(wanted).isAssignableFrom(boxed(given));
    }

    /** Returns the method as an error message names it. */
    static String name(Method method) {
        return Arrays.stream(method.getParameterTypes())
                .map(Class::getSimpleName)
                .collect(Collectors.joining(
                        ", ", method.getDeclaringClass().getSimpleName() + "." + method.getName() + "(", ")"));
    }

    private static @Nullable Class<?> erased(Type type) {
        if (type instanceof ParameterizedType parameterized) {
            return (Class<?>) parameterized.getRawType();
        }
        if (type instanceof WildcardType wildcard) {
            Type[] lower = wildcard.getLowerBounds();
            return erased(lower.length > 0 ? lower[0] : wildcard.getUpperBounds()[0]);
        }
        return type instanceof Class<?> plain ? plain : null;
    }

    /** Returns what a type variable of one of the type's supertypes stands for in it; itself if that is not said. */
    private static Type resolve(TypeVariable<?> variable, Type type) {
        Class<?> raw = erased(type);
        if (raw == null) {
            return variable;
        }
        Type found = variable;
        List<Type> parents = new ArrayList<>(List.of(raw.getGenericInterfaces()));
        if (raw.getGenericSuperclass() != null) {
            parents.add(raw.getGenericSuperclass());
        }
        for (Type parent : parents) {
            found = found.equals(variable) ? resolve(variable, parent) : found;
        }
        int index = List.<Type>of(raw.getTypeParameters()).indexOf(found);
        return index >= 0 && type instanceof ParameterizedType given ? given.getActualTypeArguments()[index] : found;
    }
}
