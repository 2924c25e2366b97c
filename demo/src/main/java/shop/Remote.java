package shop;

import io.promisewatch.Promise;
import java.time.Duration;

/** Stands in for the network between the shop and its suppliers. */
final class Remote {

    private Remote() {}

    static <T> Promise<T> send(T request, long millis) {
        return Promise.resolve(request).delay(Duration.ofMillis(millis));
    }

    /** Holds the calling thread, as a JDBC driver or a synchronous HTTP client does. */
    static void block(Duration duration) throws InterruptedException {
        Thread.sleep(duration.toMillis());
    }
}
