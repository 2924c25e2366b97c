package io.promisewatch.agent.kind.completable.runtime;

import io.promisewatch.agent.jit.Hidden;
import io.promisewatch.agent.runtime.state.FutureTag;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;

/** Run a handler between two hooks. Only the JDK's private fields ever hold one, and no stack trace shows its frame. */
final class StepHandlers {
    private StepHandlers() {}

    record Applies<T, R>(Function<T, R> handler, FutureTag step, boolean composes) implements Function<T, R> {
        @Hidden
        @Override
        public R apply(T value) {
            Object outer = HandlerHooks.enters(step);
            try {
                R result = handler.apply(value);
                if (composes) {
                    HandlerHooks.composed(result, step);
                }
                return result;
            } finally {
                HandlerHooks.leaves(step, outer);
            }
        }
    }

    record AppliesToTwo<T, U, R>(BiFunction<T, U, R> handler, FutureTag step) implements BiFunction<T, U, R> {
        @Hidden
        @Override
        public R apply(T first, U second) {
            Object outer = HandlerHooks.enters(step);
            try {
                return handler.apply(first, second);
            } finally {
                HandlerHooks.leaves(step, outer);
            }
        }
    }

    record Accepts<T>(Consumer<T> handler, FutureTag step) implements Consumer<T> {
        @Hidden
        @Override
        public void accept(T value) {
            Object outer = HandlerHooks.enters(step);
            try {
                handler.accept(value);
            } finally {
                HandlerHooks.leaves(step, outer);
            }
        }
    }

    record AcceptsTwo<T, U>(BiConsumer<T, U> handler, FutureTag step) implements BiConsumer<T, U> {
        @Hidden
        @Override
        public void accept(T first, U second) {
            Object outer = HandlerHooks.enters(step);
            try {
                handler.accept(first, second);
            } finally {
                HandlerHooks.leaves(step, outer);
            }
        }
    }

    record Runs(Runnable handler, FutureTag step) implements Runnable {
        @Hidden
        @Override
        public void run() {
            Object outer = HandlerHooks.enters(step);
            try {
                handler.run();
            } finally {
                HandlerHooks.leaves(step, outer);
            }
        }
    }
}
