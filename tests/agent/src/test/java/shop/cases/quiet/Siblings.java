package shop.cases.quiet;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** One exception fails every future of a result, and the caller catches it from one. */
public class Siblings {
    record Cluster(CompletableFuture<String> nodes, CompletableFuture<String> controller) {}

    static Cluster describe() {
        Cluster result = new Cluster(new CompletableFuture<>(), new CompletableFuture<>());
        Exception timeout = new TimeoutException("no broker");
        result.nodes.completeExceptionally(timeout);
        result.controller.completeExceptionally(timeout);
        return result;
    }

    public static void main(String[] args) throws Exception {
        try {
            describe().nodes().get();
        } catch (ExecutionException e) {
            System.out.println("handled " + e.getCause());
        }
    }
}
