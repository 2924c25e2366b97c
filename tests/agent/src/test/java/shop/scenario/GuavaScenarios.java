package shop.scenario;

import static com.google.common.util.concurrent.MoreExecutors.directExecutor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.FutureCallback;
import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.ListeningExecutorService;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.SettableFuture;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.Segment;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

@SuppressWarnings("CheckReturnValue") // the scenarios drop futures on purpose
class GuavaScenarios extends WithPools {

    private static ListenableFuture<String> load(String message) {
        return Futures.immediateFailedFuture(new IllegalStateException(message));
    }

    @Test
    void aDroppedFutureIsReportedOnceAtItsLine() {
        ListeningExecutorService pool = MoreExecutors.listeningDecorator(pool(1));
        pool.submit(() -> fail("task")); // task
        load("bare"); // bare
        Futures.transform(load("transformed"), String::strip, directExecutor()); // transform
        SettableFuture<String> later = SettableFuture.create();
        Futures.transformAsync(Futures.immediateFuture(""), unused -> later, directExecutor()); // followed
        later.setException(boom);
        MoreExecutors.listeningDecorator(closing(Executors.newScheduledThreadPool(1)))
                .schedule(() -> fail("job"), 0, TimeUnit.SECONDS); // schedule
        drain();

        assertThat(droppedLines()).containsExactlyInAnyOrder("task", "bare", "transform", "followed", "schedule");
        assertThat(incidents()).extracting(Incident::futureType).containsOnly("ListenableFuture");
    }

    @Test
    void whatIsReadCaughtOrGivenToACallbackIsNoAlarm() {
        assertThatThrownBy(load("read")::get).hasMessageEndingWith("read");
        assertThatThrownBy(() -> Futures.getDone(load("done"))).hasMessageEndingWith("done");
        Futures.catching(load("caught"), Exception.class, thrown -> "fallback", directExecutor());
        Futures.successfulAsList(load("first"), load("second"));
        Futures.addCallback(
                MoreExecutors.listeningDecorator(pool(1)).submit(() -> Watched.<String>fail("callback")),
                new FutureCallback<>() {
                    @Override
                    public void onSuccess(String value) {}

                    @Override
                    public void onFailure(Throwable thrown) {}
                },
                directExecutor());
        drain();

        assertThat(droppedLines()).isEmpty();
    }

    @Test
    void aThreadThatWaitsForARunningTaskIsStuck() {
        ListenableFuture<?> task =
                MoreExecutors.listeningDecorator(pool(1)).submit(() -> gate.acquireUninterruptibly()); // task
        soon().until(gate::hasQueuedThreads);
        blockedIn(task::get);
        advance(STUCK_AFTER);

        assertThat(lines(incident(), Segment.Role.THREAD)).containsExactly("task");
    }
}
