package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static shop.twin.Observations.outcome;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Notes all that a program can learn of one method reference. */
final class ReferenceProbe {
    private static final List<String> STACKS = new ArrayList<>();

    private final Observations seen;

    interface Call<T> {
        Object on(T reference) throws Exception;
    }

    ReferenceProbe(Observations seen) {
        this.seen = seen;
    }

    /** The body of each target. */
    static CompletableFuture<String> reached(String value) {
        STACKS.add(value + " " + Frames.here());
        return completedFuture(value);
    }

    static <T> Call<T> doing(Consumer<T> call) {
        return reference -> {
            call.accept(reference);
            return "void";
        };
    }

    void function(String name, Supplier<Function<String, Object>> site) {
        check(name, Function.class, site, reference -> reference.apply("a"), "a");
    }

    /** {@code site} evaluates the reference, {@code call} calls it directly, and the arguments are for reflection. */
    <T> void check(String name, Class<? super T> shape, Supplier<T> site, Call<T> call, Object... arguments) {
        T reference = site.get();
        Class<?> type = reference.getClass();
        seen.value(name + ", identity", () -> {
            T again = site.get();
            return "same " + (again == reference) + ", same class " + (again.getClass() == type);
        });
        seen.value(
                name + ", class",
                () -> List.of(
                        type.getName(),
                        Modifier.toString(type.getModifiers()),
                        "synthetic " + type.isSynthetic(),
                        "hidden " + type.isHidden(),
                        "extends " + type.getSuperclass().getName(),
                        "nest host " + type.getNestHost().getName(),
                        "our loader " + (type.getClassLoader() == References.class.getClassLoader()),
                        "our domain " + (type.getProtectionDomain() == References.class.getProtectionDomain())));
        seen.value(name + ", interfaces", () -> Arrays.toString(type.getGenericInterfaces()));
        seen.value(name + ", fields", () -> Reflection.sorted(type.getDeclaredFields()));
        seen.value(name + ", methods", () -> Reflection.sorted(type.getDeclaredMethods()));
        STACKS.clear();
        seen.value(name + ", result", () -> outcome(() -> read(call.on(reference))));
        seen.value(name + ", frames", () -> STACKS);
        Method declared = Arrays.stream(shape.getMethods())
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .findFirst()
                .orElseThrow();
        seen.value(name + ", reflective call", () -> {
            Method own = type.getMethod(declared.getName(), declared.getParameterTypes());
            own.setAccessible(true);
            return outcome(() -> read(own.invoke(reference, arguments)));
        });
        if (arguments.length > 0 && declared.getParameterTypes()[0] == Object.class) {
            seen.value(name + ", wrong argument", () -> withFirst(new Object(), declared, reference, arguments));
            seen.value(name + ", null argument", () -> withFirst(null, declared, reference, arguments));
        }
    }

    private static Object withFirst(Object first, Method method, Object reference, Object[] arguments) {
        Object[] changed = arguments.clone();
        changed[0] = first;
        // Not Method.invoke, which takes a ClassCastException from a hidden frame for one of its own.
        try {
            return read(
                    MethodHandles.lookup().unreflect(method).bindTo(reference).invokeWithArguments(changed));
        } catch (Throwable thrown) {
            return Observations.describe(thrown);
        }
    }

    private static Object read(Object result) throws Exception {
        return result instanceof Future<?> future && future.isDone() ? future.get() : result;
    }
}
