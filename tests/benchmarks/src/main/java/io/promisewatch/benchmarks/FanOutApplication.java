package io.promisewatch.benchmarks;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** Each endpoint starts five tasks that do next to nothing, so that the plumbing is all there is to measure. */
@EnableAutoConfiguration
@RestController
class FanOutApplication {
    private static final List<String> SUPPLIERS = List.of("a", "b", "c", "d", "e");

    /** Like {@code Promise.async}, it has room for tasks that block. */
    private final Executor executor = blockingExecutor();

    public static void main(String[] args) {
        SpringApplication.run(FanOutApplication.class, args);
    }

    private static Executor blockingExecutor() {
        try {
            return (Executor)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
        } catch (ReflectiveOperationException e) {
            return Executors.newCachedThreadPool();
        }
    }

    @GetMapping("/promises")
    Promise<String> promises() {
        MDC.put("tenant", "acme");
        try {
            List<Promise<String>> quotes = SUPPLIERS.stream()
                    .map(supplier -> Promise.async(() -> quote(supplier)).then(String::trim))
                    .toList();
            return Promises.all(quotes).then(all -> String.join(",", all));
        } finally {
            MDC.remove("tenant");
        }
    }

    @GetMapping("/futures")
    CompletableFuture<String> futures() {
        MDC.put("tenant", "acme");
        try {
            List<CompletableFuture<String>> quotes = SUPPLIERS.stream()
                    .map(supplier -> CompletableFuture.supplyAsync(() -> quote(supplier), executor)
                            .thenApply(String::trim))
                    .toList();
            return CompletableFuture.allOf(quotes.toArray(CompletableFuture<?>[]::new))
                    .thenApply(done -> String.join(
                            ",", quotes.stream().map(CompletableFuture::join).toList()));
        } finally {
            MDC.remove("tenant");
        }
    }

    private static String quote(String supplier) {
        return supplier + " for " + MDC.get("tenant");
    }
}
