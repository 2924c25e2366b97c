package shop.retention;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;

import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import shop.retention.Order.Payload;

/** The ways to get a CompletableFuture. */
final class CompletableKinds {
    private CompletableKinds() {}

    private static void handle(CompletableFuture<Payload> future, Order order, boolean wanted) {
        if (wanted) {
            future.handle(order.<BiFunction<Payload, Throwable, Payload>>track(
                    "handler", (value, thrown) -> order.hear(thrown)));
        }
    }

    static final class ByHand extends Kind<CompletableFuture<Payload>> {
        @Override
        CompletableFuture<Payload> start(Order order, boolean withHandler) {
            CompletableFuture<Payload> future = new CompletableFuture<>();
            handle(future, order, withHandler);
            return future;
        }

        @Override
        void finish(CompletableFuture<Payload> future, Order order) {
            try {
                future.complete(order.work());
            } catch (Order.Failure failure) {
                future.completeExceptionally(failure);
            }
        }
    }

    static final class SupplyAsync extends Kind<CompletableFuture<Payload>> {
        @Override
        CompletableFuture<Payload> start(Order order, boolean withHandler) {
            CompletableFuture<Payload> future = supplyAsync(order.<Supplier<Payload>>track("task", order::work), pool);
            handle(future, order, withHandler);
            return future;
        }
    }

    static final class Steps extends Kind<CompletableFuture<Payload>> {
        @Override
        CompletableFuture<Payload> start(Order order, boolean withHandler) {
            Function<Order, CompletableFuture<Payload>> inner = owner -> supplyAsync(order::work, pool);
            CompletableFuture<Payload> future = order.track("source", completedFuture(order))
                    .thenApplyAsync(owner -> owner, pool)
                    .thenCompose(order.track("task", inner))
                    .thenCombine(completedFuture(order), (payload, owner) -> payload);
            handle(future, order, withHandler);
            return future;
        }
    }

    /** Each operation adds steps to one future that has failed, and that is kept. */
    static class OnCachedFailure extends Kind<CompletableFuture<Payload>> {
        final CompletableFuture<Payload> cached = supplyAsync(
                () -> {
                    throw new IllegalStateException("no configuration");
                },
                Runnable::run);

        @Override
        CompletableFuture<Payload> start(Order order, boolean withHandler) {
            CompletableFuture<Payload> future =
                    cached.thenApply(order.<Function<Payload, Payload>>track("task", value -> order.work()));
            handle(future, order, withHandler);
            return future;
        }
    }

    /** Each operation only logs the cached failure, which therefore never counts as handled. */
    static final class LoggingACachedFailure extends OnCachedFailure {
        @Override
        CompletableFuture<Payload> start(Order order, boolean withHandler) {
            return cached.whenComplete(
                    order.<BiConsumer<Payload, Throwable>>track("handler", (value, thrown) -> order.hear(thrown)));
        }
    }
}
