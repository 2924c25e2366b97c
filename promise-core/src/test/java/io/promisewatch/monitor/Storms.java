package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.Snapshot;
import io.promisewatch.support.RecordedLog;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The programs of {@link StormTest}. Each prints what the monitor made of it. */
final class Storms {
    private static final int THREADS = 8;

    private Storms() {}

    static IOException thrownIn(String method, String message) {
        IOException failure = new IOException(message);
        failure.setStackTrace(
                new StackTraceElement[] {new StackTraceElement("shop.Payments", method, "Payments.java", 1)});
        return failure;
    }

    static IOException deepCause() {
        IOException failure = thrownIn("connect", "root");
        for (int i = 0; i < 10_000; i++) {
            failure = (IOException) thrownIn("retry", "again").initCause(failure);
        }
        return failure;
    }

    public static void main(String[] args) throws Exception {
        int count = Integer.parseInt(args[1]);
        IOException deep = deepCause();
        IntFunction<Exception> failures = switch (args[0]) {
            case "fingerprints" -> i -> thrownIn("method" + i, "down");
            case "messages" -> i -> new IOException("x".repeat(10_000_000));
            case "causes" -> i -> new IOException("down", deep);
            default -> i -> new IOException("down " + i);
        };
        RecordedLog log = new RecordedLog();
        Monitor monitor = Monitor.builder().logger(log).build();
        Semaphore hang = new Semaphore(0);
        monitor.addListener(incident -> hang.acquireUninterruptibly());
        monitor.addListener(incident -> Integer.parseInt("a listener that throws"));
        Engine engine =
                Engine.builder().scheduler(Scheduler.direct()).monitor(monitor).build();

        int threads = args[0].equals("messages") ? 2 : THREADS;
        List<Promise<Integer>> producers = IntStream.range(0, threads)
                .mapToObj(thread -> engine.async(() -> {
                    for (int i = thread; i < count; i += threads) {
                        Promise.resolve(i).then(number -> raise(failures.apply(number)));
                        // As many again are handled, and must not be counted.
                        Promise.reject(deep).orElse(null);
                    }
                    return thread;
                }))
                .toList();
        Promise<List<Integer>> storm = Promises.all(producers).longLived();
        long seen = 0;
        while (storm.inspect() instanceof Snapshot.Pending) {
            Totals totals = monitor.overview().totals();
            assertThat(totals.incidents().count()).isGreaterThanOrEqualTo(seen);
            seen = totals.incidents().count();
            LockSupport.parkNanos(5_000_000);
        }
        storm.await();
        hang.release(Integer.MAX_VALUE);
        monitor.close();

        Overview overview = monitor.overview();
        assertThat(overview.problems()).hasSizeBetween(1, 500);
        assertThat(log.records()).hasSizeBetween(2, 500).allMatch(record -> record.length() < 20_000);
        System.out.println(overview.totals().rejections() + " rejections, "
                + overview.totals().incidents());
    }
}
