package shop.twin;

import static com.google.common.util.concurrent.MoreExecutors.directExecutor;

import com.google.common.util.concurrent.FluentFuture;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;
import java.util.ArrayList;
import java.util.List;

/** What Guava's futures return and throw, and the stacks of their handlers. */
final class GuavaResults implements Topic {
    private final SettableFuture<String> older = SettableFuture.create();

    @Override
    @SuppressWarnings("CheckReturnValue") // the planted drop
    public void observe(Observations seen) {
        ListeningExecutorService pool = MoreExecutors.newDirectExecutorService();
        pool.submit(() -> Refused.now()); // planted
        seen.value("a future from before the attach", () -> older.set("old") + " " + older.get());
        seen.value("submit", () -> pool.submit(Frames::here).get());
        seen.thrown("submit that fails", () -> failed().get());
        seen.value(
                "transform",
                () -> Futures.transform(older, value -> Frames.here(), pool).get());
        seen.value(
                "transformAsync",
                () -> Futures.transformAsync(older, GuavaResults::stack, pool).get());
        seen.value(
                "catching",
                () -> FluentFuture.from(failed())
                        .catching(Refused.class, Refused::getMessage, pool)
                        .get());
        seen.thrown(
                "allAsList", () -> Futures.allAsList(List.of(older, failed())).get());
        seen.value(
                "successfulAsList",
                () -> Futures.successfulAsList(List.of(older, failed())).get());
        seen.thrown("getUnchecked", () -> Futures.getUnchecked(failed()));
        seen.thrown("setFuture", () -> {
            SettableFuture<String> outer = SettableFuture.create();
            outer.setFuture(failed());
            Futures.getDone(outer);
        });
        seen.value("cancellation goes upstream", () -> {
            SettableFuture<String> source = SettableFuture.create();
            Futures.transform(source, String::length, pool).cancel(true);
            return source;
        });
        seen.value("a listener", () -> {
            List<String> stacks = new ArrayList<>();
            SettableFuture<String> source = SettableFuture.create();
            source.addListener(() -> stacks.add(Frames.here()), directExecutor());
            source.setException(new Refused("by hand"));
            return stacks;
        });
    }

    private static ListenableFuture<String> stack(String value) {
        return Futures.immediateFuture(value + " " + Frames.here());
    }

    private static ListenableFuture<String> failed() {
        return Futures.submit(() -> Refused.<String>now(), directExecutor());
    }
}
