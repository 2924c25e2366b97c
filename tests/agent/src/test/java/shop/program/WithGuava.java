package shop.program;

import com.google.common.util.concurrent.Futures;
import io.promisewatch.monitor.Monitor;
import java.util.concurrent.CompletableFuture;

/** Drops one of Guava's futures and one of the JDK's. */
@SuppressWarnings("CheckReturnValue") // the bug that is to be found
public final class WithGuava {
    private WithGuava() {}

    public static void main(String[] arguments) {
        Futures.immediateFailedFuture(new IllegalStateException("of Guava"));
        CompletableFuture.failedFuture(new IllegalStateException("of the JDK"));
        System.out.println(Monitor.getDefault().agent());
    }
}
