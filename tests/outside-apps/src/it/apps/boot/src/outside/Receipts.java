package outside;

import io.promisewatch.Promise;
import io.promisewatch.Snapshot;
import java.io.IOException;

public final class Receipts {

    /** Returns once the mail has failed, so that the rejection is in its grace period. */
    public static void drop() {
        Promise<String> mail = Promise.resolve("order").then(Receipts::mail); // attached
        while (mail.inspect() instanceof Snapshot.Pending) {
            Thread.onSpinWait();
        }
    }

    private static String mail(String order) throws IOException {
        throw new IOException("mail server down"); // thrown
    }
}
