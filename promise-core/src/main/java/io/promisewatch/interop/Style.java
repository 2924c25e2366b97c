package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.FlowSupport.Answer;
import io.promisewatch.internal.bridge.FlowCalls;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a target's method gives its result, and so which method answers one of an interface. */
enum Style {
    RETURNING(0, ""),
    CALLBACK_AND_ERRBACK(2, ", then a callback and an errback"),
    ERROR_FIRST(1, ", then an (error, value) callback");

    private final int callbacks;
    private final String ending;

    Style(int callbacks, String ending) {
        this.callbacks = callbacks;
        this.ending = ending;
    }

    /** Returns what an errback was given as a reason to reject with. */
    static Throwable reason(@Nullable Object error) {
        return error instanceof Throwable reason
                ? reason
                : new IllegalArgumentException("the API gave "
                        + (error == null ? "null" : "a " + error.getClass().getName()) + " in place of an exception");
    }

    <I> I liftAll(Class<I> type, Object target, UnaryOperator<String> rename) {
        Proxies.requireInterface(type);
        requireNonNull(target, "target is null");
        requireNonNull(rename, "rename is null");
        Map<Method, Method> counterparts = new HashMap<>();
        for (Method method : Proxies.abstractMethods(type)) {
            if (!Types.returnsPromise(method)) {
                throw new IllegalArgumentException(Types.name(method) + " returns neither Promise nor CompletionStage");
            }
            String name = requireNonNull(rename.apply(method.getName()), "rename gave null for " + Types.name(method));
            counterparts.put(method, counterpart(method, target.getClass(), name));
        }
        return Proxies.of(
                type,
                (method, arguments) -> call(
                        FlowCalls.walked(method.getName()),
                        requireNonNull(counterparts.get(method)),
                        target,
                        arguments));
    }

    /** Returns the one method of the target that can answer this one, or throws an exception that says why none can. */
    Method counterpart(Method method, Class<?> target, String name) {
        List<Method> named = Arrays.stream(target.getMethods())
                .filter(each -> each.getName().equals(name))
                .toList();
        List<Method> fitting = named.stream()
                .filter(each -> !isBridgeTo(each, named) && takesArgumentsOf(method, each) && hasCallbacks(each))
                .toList();
        List<Method> best = closest(method, fitting);
        if (best.size() != 1) {
            throw new IllegalArgumentException(
                    Types.name(method) + " has " + (fitting.isEmpty() ? "no" : "more than one")
                            + " counterpart in " + target.getName() + ": a public method '" + name
                            + "' that takes its arguments"
                            + ending);
        }
        Method found = best.get(0);
        Class<?> given = valueOf(found);
        Class<?> wanted = Types.valueOf(method);
        // Object says nothing: a lambda or a generated subclass has lost its type arguments.
        if (given != null
                && given != Object.class
                && wanted != null
                && wanted != void.class
                && !Types.fits(given, wanted)) {
            throw new IllegalArgumentException(Types.name(method) + " promises " + wanted.getSimpleName() + ", but "
                    + Types.name(found) + " gives " + given.getSimpleName());
        }
        return Proxies.accessible(target, found).orElseThrow(() -> Proxies.inaccessible(found));
    }

    /** A bridge without such a sibling only makes an inherited method public. */
    private static boolean isBridgeTo(Method method, List<Method> siblings) {
        return method.isBridge()
                && siblings.stream()
                        .anyMatch(sibling -> !sibling.isBridge()
                                && sibling.getParameterCount() == method.getParameterCount()
                                && accepts(method, sibling, method.getParameterCount()));
    }

    private boolean takesArgumentsOf(Method method, Method candidate) {
        int count = method.getParameterCount();
        return candidate.getParameterCount() == count + callbacks && accepts(candidate, method, count);
    }

    /** Prefers the same parameter types, and then the most specific ones, as the compiler would. */
    private static List<Method> closest(Method method, List<Method> fitting) {
        int count = method.getParameterCount();
        List<Method> exact = fitting.stream()
                .filter(each -> Arrays.equals(each.getParameterTypes(), 0, count, method.getParameterTypes(), 0, count))
                .toList();
        return !exact.isEmpty()
                ? exact
                : fitting.stream()
                        .filter(each -> fitting.stream().allMatch(other -> accepts(other, each, count)))
                        .toList();
    }

    private static boolean accepts(Method taker, Method giver, int count) {
        return IntStream.range(0, count)
                .allMatch(i -> Types.fits(giver.getParameterTypes()[i], taker.getParameterTypes()[i]));
    }

    private boolean hasCallbacks(Method candidate) {
        if (this == RETURNING) {
            return true;
        }
        List<@Nullable Class<?>> last = takenBy(candidate, 1);
        if (last == null || last.isEmpty() || !Types.fits(last.get(0), Throwable.class)) {
            return false;
        }
        if (this == ERROR_FIRST) {
            return last.size() <= 2;
        }
        List<@Nullable Class<?>> callback = takenBy(candidate, 2);
        return last.size() == 1 && callback != null && callback.size() <= 1;
    }

    private @Nullable Class<?> valueOf(Method found) {
        if (this == RETURNING) {
            return Types.valueOf(found);
        }
        List<@Nullable Class<?>> taken = requireNonNull(takenBy(found, callbacks));
        int index = this == ERROR_FIRST ? 1 : 0;
        return index < taken.size() ? taken.get(index) : void.class;
    }

    private static @Nullable List<@Nullable Class<?>> takenBy(Method method, int fromEnd) {
        return Types.takenBy(method.getGenericParameterTypes()[method.getParameterCount() - fromEnd]);
    }

    private CompletionStage<?> call(FlowSupport support, Method method, Object target, @Nullable Object[] arguments) {
        if (this == RETURNING) {
            return support.attempt(() -> Proxies.invoke(method, target, arguments));
        }
        return support.create((Answer<@Nullable Object> answer) -> {
            Class<?>[] types = method.getParameterTypes();
            @Nullable Object[] all = Arrays.copyOf(arguments, types.length);
            for (int i = arguments.length; i < all.length; i++) {
                boolean last = i == all.length - 1;
                all[i] = Proxies.of(types[i], (unused, given) -> {
                    deliver(answer, last, given);
                    return null;
                });
            }
            Proxies.invoke(method, target, all);
        });
    }

    @SuppressWarnings("NullAway") // a value may be null
    private void deliver(Answer<@Nullable Object> answer, boolean toLastParameter, @Nullable Object[] given) {
        if (this == ERROR_FIRST ? given[0] != null : toLastParameter) {
            answer.reject(reason(given[0]));
        } else {
            int index = this == ERROR_FIRST ? 1 : 0;
            answer.resolve(index < given.length ? given[index] : null);
        }
    }
}
