package shop.retention;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static java.util.concurrent.TimeUnit.SECONDS;

import io.promisewatch.ContextPropagator;
import io.promisewatch.Engine;
import io.promisewatch.monitor.Monitor;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import shop.program.LateAttach;

/** What the agent could make of things that the application keeps for good reasons: a backlog, a context, a constant. */
public final class Growth {
    /** Without the agent they take a quarter of a heap of 128 MB. */
    private static final int BACKLOG = 600_000;

    private static final ThreadLocal<Order> REQUEST = new ThreadLocal<>();

    private Growth() {}

    /** An application's class with a future in a static field. */
    public static final class Restarted implements Runnable {
        static final CompletableFuture<Object> READY = new CompletableFuture<>();

        @Override
        public void run() {
            READY.thenRun(() -> {});
        }
    }

    public static void main(String[] arguments) throws Exception {
        LateAttach.ifWanted(Growth.class);
        checkAll();
        System.exit(0);
    }

    private static void checkAll() throws Exception {
        failedFuture(new IllegalStateException("watched")); // planted
        Tracked requests = new Tracked();
        Tracked loaders = new Tracked();
        try (Engine engine = Engine.builder()
                .contextPropagator(Growth::capture)
                .monitor(Monitor.builder().build())
                .build()) {
            engine.install();
            serve(requests);
            check("a request that holds its future, under a propagator of the application's", requests);
            deploy(loaders);
            engine.monitor().close();
        }
        check("the class loader of a static future, once its monitor is closed", loaders);

        ThreadPoolExecutor pool = new ThreadPoolExecutor(1, 1, 0, SECONDS, new LinkedBlockingQueue<>(), work -> null);
        Callable<Integer> task = () -> 1;
        for (int i = 0; i < BACKLOG; i++) {
            pool.submit(task);
        }
        Results.print("a backlog", pool.getQueue().size() == BACKLOG, "lost tasks");
    }

    private static ContextPropagator.Captured capture() {
        Order request = REQUEST.get();
        return () -> {
            REQUEST.set(request);
            return REQUEST::remove;
        };
    }

    private static void serve(Tracked tracked) {
        REQUEST.set(new Order(false, tracked));
        REQUEST.get().holds(supplyAsync(() -> 1, Runnable::run));
        REQUEST.remove();
    }

    private static void deploy(Tracked tracked) throws Exception {
        URL[] classes = {Growth.class.getProtectionDomain().getCodeSource().getLocation()};
        try (URLClassLoader loader = new URLClassLoader(classes) {
            @Override
            protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
                return name.equals(Restarted.class.getName()) ? findClass(name) : super.loadClass(name, resolve);
            }
        }) {
            tracked.accept("class loader", loader);
            ((Runnable) loader.loadClass(Restarted.class.getName())
                            .getConstructor()
                            .newInstance())
                    .run();
        }
    }

    private static void check(String name, Tracked tracked) throws InterruptedException {
        Heap.collectUntil(() -> tracked.alive().isEmpty());
        Results.print(name, tracked.alive().isEmpty(), "keeps " + tracked.alive());
    }
}
