package io.promisewatch.flow;

import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.promisewatch.ContextPropagator;
import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.Snapshot;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class GuardTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final Map<String, Deferred<String>> started = new LinkedHashMap<>();

    private Promise<String> work(String name) {
        started.put(name, Promise.defer());
        return started.get(name).promise();
    }

    @Test
    void atMostSoManyAreInFlightFirstComeFirstServed() {
        Guard guard = Guard.of(2);
        List<Promise<String>> results = Stream.of("a", "b", "c", "d")
                .map(name -> guard.flatCall(() -> work(name)))
                .toList();

        assertThat(started.keySet()).containsExactly("a", "b");
        assertThat(List.of(guard.running(), guard.waiting())).containsExactly(2, 2);
        started.get("b").resolve("B");
        assertThat(started.keySet()).containsExactly("a", "b", "c");
        assertThat(valueIn(results.get(1))).isEqualTo("B");
    }

    @Test
    void aThrowARejectionAndANullStageFreeTheSlot() {
        Guard guard = Guard.of(1);
        guard.call(() -> raise(new IOException("thrown"))).orElse("");
        guard.flatCall(() -> CompletableFuture.failedFuture(new IOException("failed")))
                .orElse("");
        guard.flatCall(() -> null).orElse("");

        assertThat(valueIn(guard.call(() -> "next"))).isEqualTo("next");
        assertThat(guard.running()).isZero();
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aCallThatFindsTheQueueFullIsRejectedAndTakesNoSlot() {
        Guard guard = Guard.of(1, 1);
        guard.flatCall(() -> work("a"));
        guard.flatCall(() -> work("b"));

        assertThat(reasonOf(guard.flatCall(() -> work("c"))))
                .isInstanceOf(RejectedExecutionException.class)
                .hasMessage("the guard is full: 1 running and 1 waiting");
        assertThat(started.keySet()).containsExactly("a");
    }

    @Test
    void cancellingTakesAWaitingTaskOutOfTheQueueAndLeavesARunningOneItsSlot() {
        Guard guard = Guard.of(1);
        CancellationSource source = new CancellationSource();
        Promise<String> running = guard.flatCall(source.token(), () -> work("a"));
        Promise<String> waiting = guard.flatCall(source.token(), () -> work("b"));
        guard.flatCall(() -> work("c"));
        source.cancel();

        assertThat(reasonOf(waiting)).isInstanceOf(CancellationException.class);
        assertThat(reasonOf(guard.call(source.token(), () -> 1))).isInstanceOf(CancellationException.class);
        assertThat(started.keySet()).containsExactly("a");
        started.get("a").resolve("A");
        assertThat(valueIn(running)).isEqualTo("A");
        assertThat(started.keySet()).containsExactly("a", "c");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void onlyTheTaskThatKeepsItsSlotIsStuck() {
        Guard guard = Guard.of(1);
        for (String name : List.of("a", "b", "c")) {
            guard.flatCall(() -> work(name)).then(String::length);
        }

        assertThat(rig.after(ofMinutes(1))).extracting(Incident::kind).containsExactly(IncidentKind.STUCK);
    }

    @Test
    void aLongQueueDrainsInConstantStackEvenIfTheExecutorRefuses() {
        AtomicBoolean refusing = new AtomicBoolean();
        Executor executor = task -> {
            if (refusing.get()) {
                throw new RejectedExecutionException("shut down");
            }
            task.run();
        };
        try (Rig own = new Rig(monitor -> monitor.enabled(false), engine -> engine.scheduler(Scheduler.of(executor)))) {
            Guard guard = Guard.of(1);
            guard.flatCall(() -> work("first"));
            List<Promise<Integer>> queued = IntStream.range(0, 20_000)
                    .mapToObj(i -> guard.call(() -> i))
                    .toList();
            refusing.set(true);
            started.get("first").resolve("");

            assertThat(reasonOf(queued.get(19_999))).hasMessage("shut down");
            assertThat(guard.running()).isZero();
        }
    }

    @Test
    void theLimitHoldsAndNoSlotLeaksWhileThreadsCallAndCancel() throws Exception {
        try (Rig pool =
                new Rig(monitor -> monitor.traces(TraceMode.SITES), engine -> engine.scheduler(Scheduler.pool()))) {
            Guard guard = Guard.of(3);
            AtomicInteger inFlight = new AtomicInteger();
            AtomicInteger most = new AtomicInteger();
            Callable<Promise<List<Snapshot<Integer>>>> caller = () -> {
                List<Promise<Integer>> calls = new ArrayList<>();
                for (int i = 0; i < 2_000; i++) {
                    CancellationSource source = new CancellationSource();
                    calls.add(guard.flatCall(source.token(), () -> {
                        most.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
                        return Promise.async(inFlight::decrementAndGet);
                    }));
                    if (i % 3 == 0) {
                        source.cancel();
                    }
                }
                return Promises.settle(calls);
            };
            Tasks.parallel(Collections.nCopies(4, caller))
                    .flatMap(Promises::all)
                    .await(ofMinutes(1));

            assertThat(most.get()).isBetween(1, 3);
            assertThat(List.of(guard.running(), guard.waiting())).containsExactly(0, 0);
            assertThat(pool.verdicts()).isEmpty();
        }
    }

    @Test
    void aTaskThatWaitedSeesTheContextOfItsOwnCaller() {
        ThreadLocal<String> user = new ThreadLocal<>();
        ContextPropagator propagator = () -> {
            String captured = user.get();
            return () -> {
                String before = user.get();
                user.set(captured);
                return () -> user.set(before);
            };
        };
        try (Rig own = new Rig(monitor -> {}, engine -> engine.contextPropagator(propagator))) {
            Guard guard = Guard.of(1);
            user.set("ann");
            guard.flatCall(() -> work("a"));
            user.set("bob");
            Promise<String> seen = guard.call(user::get);
            user.set("ann");
            started.get("a").resolve("");

            assertThat(valueIn(seen)).isEqualTo("bob");
        }
    }

    @Test
    void aBadArgumentThrowsAtTheCall() {
        assertThatIllegalArgumentException().isThrownBy(() -> Guard.of(0)).withMessageStartingWith("limit");
        assertThatIllegalArgumentException().isThrownBy(() -> Guard.of(1, -1)).withMessageStartingWith("maxWaiting");
        assertThatNullPointerException()
                .isThrownBy(() -> Guard.of(1).call(null))
                .withMessage("task is null");
        assertThatNullPointerException()
                .isThrownBy(() -> Guard.of(1).call(null, () -> 1))
                .withMessage("token is null");
    }
}
