package shop.twin;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;

/** Programs wait for {@code activeCount()} to fall to one, or join all threads of their group. */
final class ThreadCount implements Topic {
    @Override
    public void observe(Observations seen) {
        count(seen, "at the start");
        Refused.future(); // planted
        count(seen, "after a dropped failure");
        CompletableFuture<String> pending = new CompletableFuture<>();
        pending.thenRun(() -> {});
        count(seen, "with a pending future");
        pending.complete("done");
    }

    private static void count(Observations seen, String when) {
        seen.value("activeCount " + when, Thread::activeCount);
        seen.value("the group's threads " + when, () -> {
            Thread[] threads = new Thread[64];
            return Arrays.stream(threads, 0, Thread.enumerate(threads))
                    .map(Thread::getName)
                    .sorted()
                    .toList();
        });
    }
}
