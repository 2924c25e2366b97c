package shop;

import static org.awaitility.Awaitility.await;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;

/** Application code that goes wrong on demand. A dropped failure is in the monitor's store when its method returns. */
public class Bugs {

    private final Engine engine;

    /** Keeps incidents open: they would be lost whenever the collector ran. */
    private final Queue<Object> kept = new ConcurrentLinkedQueue<>();

    Bugs(Engine engine) {
        this.engine = engine;
    }

    public void declineCard(String message) {
        Promise<String> order = engine.resolve("order").delay(Duration.ofMillis(5));
        drop(order.then(id -> charge(message)).named("charge card"));
    }

    private static String charge(String message) {
        IOException cause = new IOException("connection reset");
        return Optional.<String>empty().orElseThrow(() -> new IllegalStateException(message, cause));
    }

    public void loseMail() {
        drop(engine.reject(new IOException("mail server down")));
    }

    /** As many problems, each thrown from another class. */
    public void failJobs(int count) {
        for (int job = 1; job <= count; job++) {
            Exception failure = new UnsupportedOperationException("job " + job + " failed");
            failure.setStackTrace(
                    new StackTraceElement[] {new StackTraceElement("shop.Job" + job, "run", "Job.java", 1)});
            kept.add(engine.reject(failure));
        }
        engine.monitor().flush();
    }

    /** Of two failures, {@code all} passes on the first, which is handled, and discards the other. */
    public void discardQuote() {
        List<Promise<String>> quotes = List.of(
                engine.reject(new IllegalArgumentException("no such carrier")),
                engine.reject(new ArithmeticException("weight is zero")));
        drop(Promises.all(quotes).orElse(List.of()));
    }

    /** Returns what the waiter waits for. */
    public Deferred<String> awaitStock() {
        Deferred<String> reply = engine.defer();
        kept.add(reply.promise().then(String::trim));
        return reply;
    }

    public void renderInvoice(CountDownLatch printer) {
        kept.add(engine.resolve("invoice").tap(invoice -> printer.await()));
    }

    private void drop(Promise<?> promise) {
        kept.add(promise);
        await().pollInterval(Duration.ofMillis(5)).until(() -> !(promise.inspect() instanceof Snapshot.Pending));
        engine.monitor().flush();
    }
}
