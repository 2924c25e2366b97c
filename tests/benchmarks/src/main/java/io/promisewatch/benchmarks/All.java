package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Makes pending sources, combines them, completes them, and reads the list of their values. */
@State(Scope.Thread)
public class All {
    @Param({"1000", "100000"})
    int size;

    @Benchmark
    public List<Integer> promise(Engines.Direct engine) throws Exception {
        List<Deferred<Integer>> sources = new ArrayList<>(size);
        List<Promise<Integer>> inputs = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            Deferred<Integer> source = Promise.defer();
            sources.add(source);
            inputs.add(source.promise());
        }
        Promise<List<Integer>> all = Promises.all(inputs);
        for (Deferred<Integer> source : sources) {
            source.resolve(1);
        }
        return all.await();
    }

    @Benchmark
    public List<Integer> future() {
        List<CompletableFuture<Integer>> sources = new ArrayList<>(size);
        for (int i = 0; i < size; i++) {
            sources.add(new CompletableFuture<>());
        }
        CompletableFuture<List<Integer>> all = CompletableFuture.allOf(sources.toArray(CompletableFuture<?>[]::new))
                .thenApply(done -> sources.stream().map(CompletableFuture::join).toList());
        for (CompletableFuture<Integer> source : sources) {
            source.complete(1);
        }
        return all.join();
    }
}
