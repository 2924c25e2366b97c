package shop.cases.quiet;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** An object offers a future that nobody has asked for. Its listener gets the failure. */
public class SecondChannel {
    static class Stream {
        private final CompletableFuture<Void> completion = new CompletableFuture<>();

        CompletableFuture<Void> whenDone() {
            return completion;
        }

        void abort(Throwable cause, Consumer<Throwable> listener) {
            listener.accept(cause);
            completion.completeExceptionally(cause);
        }
    }

    public static void main(String[] args) throws Exception {
        new Stream().abort(new IOException("refused"), e -> System.out.println("handled " + e));
    }
}
