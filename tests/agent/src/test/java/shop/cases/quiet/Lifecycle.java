package shop.cases.quiet;

import static shop.cases.Helpers.nap;

import java.util.concurrent.CompletableFuture;

/** A healthy service has a signal for its end, forwarded by hand. */
@SuppressWarnings("VoidUsed") // written as such code commonly is
public class Lifecycle {
    static class Worker {
        final CompletableFuture<Void> terminated = new CompletableFuture<>();
    }

    static class Service {
        final CompletableFuture<Void> terminated = new CompletableFuture<>();

        Service(Worker worker) {
            worker.terminated.whenComplete((v, e) -> terminated.complete(v));
        }
    }

    public static void main(String[] args) throws Exception {
        Worker worker = new Worker();
        new Service(worker).terminated.thenRun(() -> System.out.println("stopped"));
        nap(3000);
        worker.terminated.complete(null);
    }
}
