package io.promisewatch.interop;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.internal.FlowSupport;
import io.promisewatch.internal.bridge.FlowCalls;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Typed proxies for objects that have not arrived, or are somewhere else. A call on one returns at once. Calls are
 * delivered as handlers, in order and without overlap; none waits for the answer to the one before.
 *
 * <p>Every abstract method of the interface returns one of:
 *
 * <ul>
 *   <li>{@code Promise} or {@code CompletionStage}: the call's answer;
 *   <li>{@code void}: nothing, and a failure is reported as unhandled;
 *   <li>another such interface: a proxy for the call's result, which can be called at once.
 * </ul>
 *
 * <p>Up to 100,000 calls may wait for one recipient. A further one fails with a {@code RejectedExecutionException}.
 */
public final class Eventual {
    private Eventual() {}

    /**
     * A call on a {@link #standIn stand-in}. Two calls are two messages, however alike, so a receiver may use them as keys.
     */
    public static final class Message {
        private final @Nullable Message target;
        private final Method method;
        private final List<@Nullable Object> arguments;

        private Message(@Nullable Message target, Method method, @Nullable Object[] arguments) {
            this.target = target;
            this.method = method;
            this.arguments = Collections.unmodifiableList(Arrays.asList(arguments));
        }

        /** Returns the earlier message on whose result this call was made; nothing for a call on the stand-in itself. */
        public Optional<Message> target() {
            return Optional.ofNullable(target);
        }

        /** Returns the interface's method. */
        public Method method() {
            return method;
        }

        /** Returns the arguments, which may be null. */
        public List<@Nullable Object> arguments() {
            return arguments;
        }

        /** Returns the method's name and parameter types, never the arguments. */
        @Override
        public String toString() {
            return Types.name(method);
        }
    }

    /**
     * Returns a proxy whose calls reach the object once it has arrived. If the stage fails, so does every call, with that
     * one failure.
     *
     * @throws IllegalArgumentException naming the method, if one returns another type than those above
     */
    public static <I> I of(Class<I> type, CompletionStage<? extends I> object) {
        check(type);
        return type.cast(awaiting(type, Promise.when(requireNonNull(object, "object is null"))));
    }

    /**
     * Returns a proxy that gives each call to the receiver, which may send it to a remote object. A call on a call's result
     * goes there too, without waiting for that result. The receiver returns a stage for the answer to each message. Where
     * the method returns an interface or nothing, the stage's value is ignored, but its failure is that of the call and of
     * the calls on its result.
     *
     * @throws IllegalArgumentException as {@link #of} does
     */
    public static <I> I standIn(Class<I> type, ThrowingFunction<Message, ? extends CompletionStage<?>> receiver) {
        return standIn(type, new Object(), requireNonNull(receiver, "receiver is null"));
    }

    /**
     * Like {@link #standIn(Class, ThrowingFunction)}, but a method whose name the handler's class has is answered by the
     * handler, matched as in {@link Functions#liftAll(Class, Object)}. Only the others go to the fallback.
     */
    public static <I> I standIn(
            Class<I> type, Object handler, ThrowingFunction<Message, ? extends CompletionStage<?>> fallback) {
        check(type);
        Set<String> names = Arrays.stream(
                        requireNonNull(handler, "handler is null").getClass().getMethods())
                .filter(method -> method.getDeclaringClass() != Object.class)
                .map(Method::getName)
                .collect(Collectors.toSet());
        Map<Method, Method> handled = new HashMap<>();
        for (Method method : Proxies.abstractMethods(type)) {
            if (names.contains(method.getName())) {
                handled.put(method, Style.RETURNING.counterpart(method, handler.getClass(), method.getName()));
            }
        }
        Remote remote =
                new Remote(new Mailbox<>(Promise.resolve(handler)), requireNonNull(fallback, "fallback is null"));
        return Proxies.of(type, (method, arguments) -> {
            Method own = handled.get(method);
            return own == null
                    ? remote.send(null, Promise.resolve(true), method, arguments)
                    : deliver(remote.mailbox, method, own, arguments);
        });
    }

    private static Object awaiting(Class<?> type, Promise<?> object) {
        Mailbox<?> mailbox = new Mailbox<>(object);
        return Proxies.of(type, (method, arguments) -> deliver(mailbox, method, callable(method), arguments));
    }

    private static @Nullable Object deliver(
            Mailbox<?> mailbox, Method method, Method counterpart, @Nullable Object[] arguments) {
        CompletionStage<?> answer = mailbox.send(
                FlowCalls.walked(method.getName()),
                object -> Proxies.invoke(
                        counterpart,
                        requireNonNull(object, () -> Types.name(method) + " was sent to null"),
                        arguments));
        return result(method, answer, () -> awaiting(method.getReturnType(), Promise.when(answer)));
    }

    private static @Nullable Object result(Method method, CompletionStage<?> answer, Supplier<Object> proxy) {
        return Types.returnsPromise(method) ? answer : method.getReturnType() == void.class ? null : proxy.get();
    }

    private static Method callable(Method method) {
        if (!method.trySetAccessible()) {
            throw Proxies.inaccessible(method);
        }
        return method;
    }

    private static void check(Class<?> type) {
        Proxies.requireInterface(type);
        check(type, "", new HashSet<>());
    }

    private static void check(Class<?> type, String path, Set<Class<?>> seen) {
        for (Method method : seen.add(type) ? Proxies.abstractMethods(type) : List.<Method>of()) {
            Class<?> returned = callable(method).getReturnType();
            if (Types.returnsPromise(method) || returned == void.class) {
                continue;
            }
            String name = path + Types.name(method) + " returns " + returned.getSimpleName();
            if (!returned.isInterface() || returned.isSealed()) {
                throw new IllegalArgumentException(name + ", which a call cannot give before it is delivered");
            }
            check(returned, name + ", and ", seen);
        }
    }

    /** One mailbox serves a stand-in and the results of its calls, so a message never overtakes its target. */
    private record Remote(Mailbox<Object> mailbox, ThrowingFunction<Message, ? extends CompletionStage<?>> receiver) {
        @Nullable
        Object send(
                @Nullable Message target,
                CompletionStage<?> targetAnswer,
                Method method,
                @Nullable Object[] arguments) {
            FlowSupport support = FlowCalls.walked(method.getName());
            Message message = new Message(target, method, arguments);
            CompletionStage<?> own = mailbox.send(support, unused -> receiver.apply(message));
            // Joined, so that whoever handles this call's failure has thereby dealt with its target's.
            CompletionStage<?> answer = support.flatMap(
                    Promises.<Object, Object>join(targetAnswer, own), both -> checked(method, both.second()));
            return result(
                    method,
                    answer,
                    () -> Proxies.of(method.getReturnType(), (next, given) -> send(message, answer, next, given)));
        }

        private static <T extends @Nullable Object> Promise<T> checked(Method method, T value) {
            Class<?> wanted = Types.returnsPromise(method) ? Types.valueOf(method) : null;
            if (value != null && wanted != null && !wanted.isInstance(value)) {
                throw new ClassCastException(Types.name(method) + " promises " + wanted.getSimpleName()
                        + ", but the answer is a " + value.getClass().getName());
            }
            return Promise.resolve(value);
        }
    }
}
