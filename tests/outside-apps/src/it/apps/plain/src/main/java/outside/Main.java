package outside;

import io.promisewatch.Promise;
import io.promisewatch.monitor.Monitor;
import java.io.IOException;
import java.time.Duration;

/** Drops a failure and returns, with no set-up. */
public final class Main {

    public static void main(String[] args) throws Exception {
        System.out.println("module " + Promise.class.getModule().getName());
        System.out.println("answer "
                + Promise.resolve(6)
                        .delay(Duration.ofMillis(1))
                        .then(six -> six * 7)
                        .await());
        Promise.resolve("order").then(Main::mail); // attached
        while (Monitor.getDefault().totals().rejections() == 0) {
            Thread.onSpinWait();
        }
    }

    private static String mail(String order) throws IOException {
        throw new IOException("mail server down"); // thrown
    }
}
