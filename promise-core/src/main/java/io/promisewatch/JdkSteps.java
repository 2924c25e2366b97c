package io.promisewatch;

import static io.promisewatch.Step.FAILURES;
import static io.promisewatch.Step.JDK;
import static io.promisewatch.Step.OUTCOMES;
import static io.promisewatch.Step.VALUES;
import static java.util.Objects.requireNonNull;

import io.promisewatch.Step.Body;
import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.spi.FutureAgent;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The steps behind {@link StageMethods}, which treat outcomes as {@code CompletableFuture} does. Each takes the name of
 * the method that was called, and the executor for its handler if that is not the scheduler.
 */
final class JdkSteps {
    private JdkSteps() {}

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> apply(
            Node<T> parent, String name, Function<? super T, ?> fn, @Nullable Executor on) {
        return step(parent, name, requireNonNull(fn, "fn is null"), VALUES, on, applying(fn));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> accept(
            Node<T> parent, String name, Consumer<? super T> action, @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), VALUES, on, accepting(action));
    }

    static <R extends @Nullable Object> Promise<R> run(
            Node<?> parent, String name, Runnable action, @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), VALUES, on, running(action));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> compose(
            Node<T> parent, String name, Function<? super T, ? extends CompletionStage<?>> fn, @Nullable Executor on) {
        Body body = (step, input) -> step.adoptable(fn.apply(Outcomes.<T>value(input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), VALUES, on, body);
    }

    static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object> Promise<R> combine(
            Node<T> parent,
            String name,
            CompletionStage<? extends U> other,
            BiFunction<? super T, ? super U, ?> fn,
            @Nullable Executor on) {
        Body body = applying((Pair<T, U> pair) -> fn.apply(pair.first(), pair.second()));
        return after(Both.of(Inputs.pair(name, requireNonNull(fn, "fn is null"), parent, other)), on, body);
    }

    static <T extends @Nullable Object, U extends @Nullable Object, R extends @Nullable Object> Promise<R> acceptBoth(
            Node<T> parent,
            String name,
            CompletionStage<? extends U> other,
            BiConsumer<? super T, ? super U> action,
            @Nullable Executor on) {
        Body body = accepting((Pair<T, U> pair) -> action.accept(pair.first(), pair.second()));
        return after(Both.of(Inputs.pair(name, requireNonNull(action, "action is null"), parent, other)), on, body);
    }

    static <R extends @Nullable Object> Promise<R> runAfterBoth(
            Node<?> parent, String name, CompletionStage<?> other, Runnable action, @Nullable Executor on) {
        Inputs inputs = Inputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(Both.of(inputs), on, running(action));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> applyToEither(
            Node<T> parent, String name, CompletionStage<?> other, Function<? super T, ?> fn, @Nullable Executor on) {
        return after(Race.of(Inputs.pair(name, requireNonNull(fn, "fn is null"), parent, other)), on, applying(fn));
    }

    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> acceptEither(
            Node<T> parent, String name, CompletionStage<?> other, Consumer<? super T> action, @Nullable Executor on) {
        Inputs inputs = Inputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(Race.of(inputs), on, accepting(action));
    }

    static <R extends @Nullable Object> Promise<R> runAfterEither(
            Node<?> parent, String name, CompletionStage<?> other, Runnable action, @Nullable Executor on) {
        Inputs inputs = Inputs.pair(name, requireNonNull(action, "action is null"), parent, other);
        return after(Race.of(inputs), on, running(action));
    }

    @SuppressWarnings("NullAway") // the JDK's way to say that there is no value
    static <T extends @Nullable Object, R extends @Nullable Object> Promise<R> handle(
            Node<T> parent, String name, BiFunction<? super T, @Nullable Throwable, ?> fn, @Nullable Executor on) {
        Body body = (step, input) -> Outcomes.of(
                input instanceof Failed failed
                        ? fn.apply(null, take(failed))
                        : fn.apply(Outcomes.<T>value(input), null));
        return step(parent, name, requireNonNull(fn, "fn is null"), OUTCOMES, on, body);
    }

    @SuppressWarnings("NullAway") // the JDK's way to say that there is no value
    static <T extends @Nullable Object> Promise<T> whenComplete(
            Node<T> parent,
            String name,
            BiConsumer<? super T, ? super @Nullable Throwable> action,
            @Nullable Executor on) {
        return step(parent, name, requireNonNull(action, "action is null"), OUTCOMES, on, (step, input) -> {
            if (!(input instanceof Failed failed)) {
                action.accept(Outcomes.<T>value(input), null);
                return input;
            }
            if (step.scope
                    .recorder
                    .frameFilter()
                    .isApplication(written(action).getClass().getNestHost().getName())) {
                failed.record.discarded("whenComplete");
            } else {
                // That is how a framework takes an outcome, as Spring MVC does a controller's.
                failed.record.handled();
            }
            Throwable shown = failed.asJdkShowsIt();
            try {
                action.accept(null, shown);
            } catch (Throwable thrown) {
                if (thrown != shown) {
                    shown.addSuppressed(thrown);
                    step.aside(thrown).record.discarded("whenComplete");
                }
            }
            return step.passOn(input);
        });
    }

    static <T extends @Nullable Object> Promise<T> exceptionally(
            Node<T> parent, String name, Function<Throwable, ?> fn, @Nullable Executor on) {
        Body body = (step, input) -> Outcomes.of(fn.apply(take((Failed) input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), FAILURES, on, body);
    }

    static <T extends @Nullable Object> Promise<T> exceptionallyCompose(
            Node<T> parent, String name, Function<Throwable, ? extends CompletionStage<?>> fn, @Nullable Executor on) {
        Body body = (step, input) -> step.adoptable(fn.apply(take((Failed) input)));
        return step(parent, name, requireNonNull(fn, "fn is null"), FAILURES, on, body);
    }

    private static Throwable take(Failed failed) {
        failed.record.handled();
        return failed.asJdkShowsIt();
    }

    private static <T extends @Nullable Object> Body applying(Function<T, ?> fn) {
        return (step, input) -> Outcomes.of(fn.apply(Outcomes.<T>value(input)));
    }

    private static <T extends @Nullable Object> Body accepting(Consumer<T> action) {
        return (step, input) -> {
            action.accept(Outcomes.<T>value(input));
            return Outcomes.NULL;
        };
    }

    private static Body running(Runnable action) {
        return (step, input) -> {
            action.run();
            return Outcomes.NULL;
        };
    }

    /** The gather has the hop of the call already. */
    private static <R extends @Nullable Object> Promise<R> after(Node<?> gather, @Nullable Executor on, Body body) {
        return step(gather, "", null, VALUES, on, body);
    }

    private static <R extends @Nullable Object> Promise<R> step(
            Node<?> parent, String name, @Nullable Object key, int takes, @Nullable Executor on, Body body) {
        return Step.attach(
                parent, name, key == null ? null : written(key), takes | JDK, on == null ? body : offloaded(on, body));
    }

    private static Object written(Object handler) {
        return FutureAgent.current().unwrap(handler);
    }

    private static Body offloaded(Executor executor, Body body) {
        return (step, input) -> {
            Scope scope = step.scope;
            Hop hop = step.hop;
            // The step itself lets go of its context when this returns.
            Step<?> standIn = Step.of(scope, hop, step.captured(), JDK, body);
            Failed.hold(input);
            Source<?> result = Offload.run(executor, scope, hop, step.captured(), () -> {
                try {
                    return body.apply(standIn, input);
                } catch (Throwable thrown) {
                    return standIn.failure(thrown, true, standIn.captured());
                }
            });
            return new Relay<>(scope, hop, unused -> Failed.release(input)).attachedTo(result);
        };
    }
}
