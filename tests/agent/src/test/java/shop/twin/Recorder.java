package shop.twin;

import static net.bytebuddy.matcher.ElementMatchers.isFinalizer;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.not;

import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.loading.ClassLoadingStrategy;
import net.bytebuddy.implementation.MethodDelegation;
import net.bytebuddy.implementation.SuperMethodCall;
import net.bytebuddy.implementation.bind.annotation.AllArguments;
import net.bytebuddy.implementation.bind.annotation.Origin;
import net.bytebuddy.implementation.bind.annotation.This;

/** Makes subclasses that override all they can, and note each call with the classes of its arguments. */
public final class Recorder {
    private static final Map<Class<?>, Class<?>> SUBCLASSES = new HashMap<>();
    private static final Map<Object, List<Call>> CALLS = Collections.synchronizedMap(new IdentityHashMap<>());

    private record Call(Thread thread, String text) {}

    private Recorder() {}

    /** Uses the first constructor that takes these arguments. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // a class literal has no type arguments
    static <T> T make(Class<?> type, Object... arguments) throws ReflectiveOperationException {
        for (Constructor<?> constructor :
                SUBCLASSES.computeIfAbsent(type, Recorder::subclass).getConstructors()) {
            try {
                return (T) constructor.newInstance(arguments);
            } catch (IllegalArgumentException other) {
                // The next one may fit.
            }
        }
        throw new NoSuchMethodException(type.getName());
    }

    /** Returns a live view of the calls, in their order. */
    static Object calls(Object target) {
        return view(target, calls -> calls.map(Call::text));
    }

    /** For an object that a pool's threads call, in no fixed order and number. */
    static Object kindsOfCalls(Object target) {
        return view(target, calls -> calls.map(Call::text).distinct().sorted());
    }

    /** For an exception that has no handler for a moment, in which the monitor's thread may read it. */
    static Object callsOfThisThread(Object target) {
        Thread current = Thread.currentThread();
        return view(
                target, calls -> calls.filter(call -> call.thread() == current).map(Call::text));
    }

    private static Object view(Object target, Function<Stream<Call>, Stream<String>> shown) {
        return new Object() {
            @Override
            public String toString() {
                return shown.apply(CALLS.getOrDefault(target, List.of()).stream())
                        .toList()
                        .toString();
            }
        };
    }

    public static void note(@This Object target, @Origin Method method, @AllArguments Object[] arguments) {
        String text = Arrays.stream(arguments)
                .map(argument -> argument == null ? "null" : argument.getClass().getName())
                .collect(Collectors.joining(" ", method.getName() + "(", ")"));
        CALLS.computeIfAbsent(target, key -> new CopyOnWriteArrayList<>()).add(new Call(Thread.currentThread(), text));
    }

    private static Class<?> subclass(Class<?> type) {
        return new ByteBuddy()
                .subclass(type)
                .name("shop.twin.Recording" + type.getSimpleName())
                .method(not(isFinalizer()))
                .intercept(MethodDelegation.withDefaultConfiguration()
                        .filter(named("note"))
                        .to(Recorder.class)
                        .andThen(SuperMethodCall.INSTANCE))
                .make()
                .load(Recorder.class.getClassLoader(), ClassLoadingStrategy.UsingLookup.of(MethodHandles.lookup()))
                .getLoaded();
    }
}
