package io.promisewatch.dashboard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** One server on loopback that plays many instances, each under a path of its own. */
public final class SimulatedFleet implements AutoCloseable {

    static {
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, HttpHandler> handlers = new ConcurrentHashMap<>();
    private final HttpServer server;

    public SimulatedFleet() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 1024);
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            try (exchange) {
                handlers.get(exchange.getRequestURI().getPath().split("/", -1)[1])
                        .handle(exchange);
            }
        });
        server.start();
    }

    /** Serves an instance, in place of any of that name, and returns its base URL. */
    public String add(String name, HttpHandler handler) {
        handlers.put(name, handler);
        return url(name);
    }

    public String add(String name, SimulatedInstance instance) {
        return add(name, exchange -> serve(instance, exchange));
    }

    public String url(String name) {
        return "http://127.0.0.1:" + port() + '/' + name;
    }

    public int port() {
        return server.getAddress().getPort();
    }

    public static void serve(SimulatedInstance instance, HttpExchange exchange) throws IOException {
        String uri = exchange.getRequestURI().toString();
        Optional<String> answer = instance.answer(uri.substring(uri.indexOf("/promises") + "/promises".length()));
        reply(exchange, answer.isPresent() ? 200 : 404, answer.orElse("{}"));
    }

    public static void reply(HttpExchange exchange, int status, String body) throws IOException {
        byte[] bytes = body.getBytes(UTF_8);
        exchange.sendResponseHeaders(status, bytes.length == 0 ? -1 : bytes.length);
        exchange.getResponseBody().write(bytes);
    }

    /** Holds the calling handler until the fleet closes. */
    public void hang() {
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }
}
