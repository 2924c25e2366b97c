package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.util.concurrent.CompletableFuture;

/** Ten steps from ten call sites. Their values stay in the cache of {@code Integer}, so no step allocates one. */
public final class Chains implements ManySites.Copy {
    static Promise<Integer> ten(Promise<Integer> start) {
        return start.then(n -> n + 1)
                .then(n -> n + 2)
                .then(n -> n + 3)
                .then(n -> n + 4)
                .then(n -> n + 5)
                .then(n -> n + 6)
                .then(n -> n + 7)
                .then(n -> n + 8)
                .then(n -> n + 9)
                .then(n -> n + 10);
    }

    static CompletableFuture<Integer> ten(CompletableFuture<Integer> start) {
        return start.thenApply(n -> n + 1)
                .thenApply(n -> n + 2)
                .thenApply(n -> n + 3)
                .thenApply(n -> n + 4)
                .thenApply(n -> n + 5)
                .thenApply(n -> n + 6)
                .thenApply(n -> n + 7)
                .thenApply(n -> n + 8)
                .thenApply(n -> n + 9)
                .thenApply(n -> n + 10);
    }

    static Integer pendingPromise(Integer input) throws Exception {
        Deferred<Integer> start = Promise.defer();
        Promise<Integer> end = ten(start.promise());
        start.resolve(input);
        return end.await();
    }

    static Integer pendingFuture(Integer input) {
        CompletableFuture<Integer> start = new CompletableFuture<>();
        CompletableFuture<Integer> end = ten(start);
        start.complete(input);
        return end.join();
    }

    @Override
    public Integer promise(Integer input) throws Exception {
        return pendingPromise(input);
    }

    @Override
    public Integer future(Integer input) {
        return pendingFuture(input);
    }
}
