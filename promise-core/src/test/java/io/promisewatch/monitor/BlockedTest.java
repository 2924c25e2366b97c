package io.promisewatch.monitor;

import static io.promisewatch.monitor.IncidentKind.BLOCKED;
import static io.promisewatch.support.Eventually.eventually;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Deferred;
import io.promisewatch.EngineClock;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockedTest {
    final CountDownLatch entered = new CountDownLatch(1);
    final Semaphore gate = new Semaphore(0);

    @AutoClose("shutdownNow")
    final ExecutorService executor = Executors.newSingleThreadExecutor();

    private void block() throws InterruptedException {
        entered.countDown();
        gate.acquire(); // blocks
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "event-loop", "executor"})
    void aHandlerThatHoldsItsThreadIsReportedWithThatThreadsStack(String scheduler) throws Exception {
        try (Rig rig = new Rig(builder -> {}, builder -> {
            builder.scheduler(Scheduler.of(executor)).settings(name -> scheduler.equals("executor") ? null : scheduler);
        })) {
            Promise<Integer> promise = Promise.resolve(1).tap(one -> block()); // attached
            eventually(() -> assertThat(gate.hasQueuedThreads()).isTrue());
            assertThat(rig.after(ofMillis(1999))).isEmpty();
            Incident incident = rig.after(ofMillis(1)).get(0);
            assertThat(Lines.of(incident, Segment.Role.THREAD)).containsExactly("blocks");
            assertThat(Lines.steps(incident)).containsExactly("attached");
            assertThat(rig.after(ofHours(1))).hasSize(1);

            gate.release();
            promise.await();
            eventually(() -> assertThat(rig.counts(BLOCKED)).isEqualTo(new Counts(0, 1, 0)));
            assertThat(rig.log.headlines())
                    .containsExactly(
                            "WARNING Blocked handler [1] has held its thread for 2 s",
                            "WARNING Finished blocked handler [1]");
        }
    }

    @Test
    void asyncWorkIsNeverBlocked() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool())) {
            Promise<Boolean> work = Promise.async(() -> {
                block();
                return true;
            });
            entered.await();
            assertThat(rig.after(ofHours(1))).isEmpty();
            gate.release();
            assertThat(work.await()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "event-loop", "direct"})
    void aBlockedHandlerHoldsUpNoTimer(String scheduler) throws Exception {
        try (Rig rig = new Rig(
                builder -> {}, builder -> builder.settings(name -> scheduler).clock(EngineClock.system()))) {
            Deferred<Integer> source = rig.engine.defer();
            source.promise().delay(ofMillis(1)).tap(one -> block());
            source.resolve(1);
            entered.await();
            Promise<Object> limited = Promise.defer().promise().timeout(ofMillis(1));
            assertThatThrownBy(limited::await).isInstanceOf(TimeoutException.class);
            gate.release();
        }
    }

    @Test
    void aHandlerThatStillBlocksAtTheEndIsLost() throws Exception {
        try (Rig rig = new Rig(Scheduler.pool())) {
            Promise.resolve(1).tap(one -> block());
            entered.await();
            rig.monitor.check();
            rig.clock.advance(ofSeconds(2));
            rig.monitor.close();
            gate.release();
            assertThat(rig.log.headlines()).hasSize(2).last().asString().startsWith("ERROR Abandoned");
        }
    }

    @Test
    void twoLambdasAreTwoProblemsAndAnIgnoredPackageHasNone() throws Exception {
        assertThat(blockTwice(List.of()))
                .extracting(Incident::problemId)
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(blockTwice(List.of(BlockedTest.class.getName()))).isEmpty();
    }

    private List<Incident> blockTwice(List<String> ignored) throws Exception {
        try (Rig rig =
                new Rig(builder -> builder.ignorePackages(ignored), builder -> builder.scheduler(Scheduler.pool(2)))) {
            Promise<?> both = Promises.all(List.of(
                    Promise.resolve(1).tap(one -> block()), Promise.resolve(2).tap(two -> block())));
            eventually(() -> assertThat(gate.getQueueLength()).isEqualTo(2));
            List<Incident> incidents = rig.after(ofSeconds(2));
            gate.release(2);
            both.await();
            return incidents;
        }
    }
}
