package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the objects that stand behind users' interfaces. */
final class Proxies {
    private static final Object[] NO_ARGUMENTS = {};

    /** Answers the calls of an interface's abstract methods. */
    @FunctionalInterface
    interface Body {
        @Nullable
        Object call(Method method, @Nullable Object[] arguments);
    }

    private Proxies() {}

    static void requireInterface(Class<?> type) {
        if (!requireNonNull(type, "type is null").isInterface() || type.isSealed()) {
            throw new IllegalArgumentException("type is sealed, or no interface: " + type.getName());
        }
    }

    /** Returns those that a body must answer, in a fixed order. */
    static List<Method> abstractMethods(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()) && !isOfObject(method))
                .sorted(Comparator.comparing(Method::getName).thenComparing(Method::toString))
                .toList();
    }

    /** Default methods run as they are written, and those of {@code Object} go by identity. */
    static <I> I of(Class<I> type, Body body) {
        InvocationHandler handler = (proxy, method, given) -> {
            Object[] arguments = given == null ? NO_ARGUMENTS : given;
            if (method.getDeclaringClass() != Object.class) {
                return method.isDefault() ? invokeDefault(proxy, method, arguments) : body.call(method, arguments);
            }
            return switch (method.getName()) {
                case "equals" -> proxy == arguments[0];
                case "hashCode" -> System.identityHashCode(proxy);
                default -> "Proxy[" + type.getName() + "]";
            };
        };
        return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
    }

    /** Returns the declaration of a public method that this library may call on the type, if there is one. */
    static Optional<Method> accessible(Class<?> type, Method method) {
        try {
            Method declared = type.getMethod(method.getName(), method.getParameterTypes());
            if (declared.trySetAccessible()) {
                return Optional.of(declared);
            }
        } catch (NoSuchMethodException e) {
            return Optional.empty();
        }
        return Stream.<Class<?>>concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .flatMap(parent -> accessible(parent, method).stream())
                .findFirst();
    }

    static IllegalArgumentException inaccessible(Method method) {
        return new IllegalArgumentException(
                Types.name(method) + " is not accessible: open its package to io.promisewatch");
    }

    /** Returns what the method returns as a stage, and throws what it throws. */
    static CompletionStage<?> invoke(Method method, Object target, @Nullable Object[] arguments) throws Throwable {
        Object result;
        try {
            result = method.invoke(target, arguments);
        } catch (InvocationTargetException e) {
            throw requireNonNull(e.getCause());
        }
        if (result == null && Types.returnsStage(method)) {
            throw new NullPointerException(Types.name(method) + " returned null in place of a stage");
        }
        return result instanceof CompletionStage<?> stage ? stage : Promise.resolve(result);
    }

    private static @Nullable Object invokeDefault(Object proxy, Method method, Object[] arguments) throws Throwable {
        Class<?> owner = method.getDeclaringClass();
        Module own = Proxies.class.getModule();
        if (Modifier.isPublic(owner.getModifiers()) && owner.getModule().isExported(owner.getPackageName(), own)) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
        }
        own.addReads(owner.getModule());
        return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                .unreflectSpecial(method, owner)
                .asFixedArity()
                .bindTo(proxy)
                .invokeWithArguments(arguments);
    }

    private static boolean isOfObject(Method method) {
        List<Class<?>> parameters = List.of(method.getParameterTypes());
        return switch (method.getName()) {
            case "equals" -> parameters.equals(List.of(Object.class));
            case "hashCode", "toString" -> parameters.isEmpty();
            default -> false;
        };
    }
}
