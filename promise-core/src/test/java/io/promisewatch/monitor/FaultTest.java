package io.promisewatch.monitor;

import static io.promisewatch.monitor.IncidentKind.STUCK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.promisewatch.Promise;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.intake.PendingSource;
import io.promisewatch.monitor.internal.support.OnDemandThread;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.support.Rig;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** A fault in the monitor's own work costs as little as it can. */
class FaultTest {
    private static final Duration STUCK_AFTER = Duration.ofSeconds(30);

    @AutoClose
    private final Rig rig = new Rig();

    /** A source that something waits for. */
    private static class Awaited implements PendingSource {
        @Override
        public TraceStep traceStep() {
            return TraceStep.NONE;
        }

        @Override
        public Supplier<RequestContext> context() {
            return null;
        }

        @Override
        public List<Waiter> waiters() {
            return List.of(new Waiter(TraceStep.NONE, null));
        }
    }

    private void watch(PendingSource source) {
        rig.keep(((MonitorIntake) rig.monitor).pending(source));
    }

    @Test
    void aHangThatCannotBeExplainedIsStillReportedAndTheFaultIsLoggedOnceWithItsStack() {
        for (int i = 0; i < 3; i++) {
            watch(new Awaited() {
                @Override
                public Diagnosis diagnose() {
                    throw new UnsupportedOperationException();
                }
            });
        }

        assertThat(rig.after(STUCK_AFTER)).extracting(Incident::kind).containsExactly(STUCK, STUCK, STUCK);
        assertThat(rig.log.records())
                .filteredOn(
                        record -> record.contains("The monitor failed with java.lang.UnsupportedOperationException"))
                .singleElement()
                .asString()
                .contains("SourceWatch.check(");
    }

    @Test
    void aSourceThatThrowsAnErrorHidesNoOtherHang() {
        for (int i = 0; i < 10; i++) {
            watch(new Awaited() {
                @Override
                public List<Waiter> waiters() {
                    throw new AssertionError();
                }
            });
            watch(new Awaited());
        }

        assertThat(rig.after(STUCK_AFTER)).hasSize(10);
        assertThat(rig.monitor.totals().dropped().watches()).isEqualTo(10);
    }

    @Test
    void whatASweepHadInHandWhenMemoryRanOutIsReportedByALaterOne() {
        AtomicInteger attempts = new AtomicInteger();
        watch(new Awaited() {
            @Override
            public TraceStep traceStep() {
                if (attempts.incrementAndGet() == 1) {
                    throw new OutOfMemoryError();
                }
                return super.traceStep();
            }
        });
        rig.keep(Promise.defer()).promise().then(value -> value);
        rig.monitor.check();

        assertThat(rig.after(STUCK_AFTER)).extracting(Incident::kind).containsExactly(STUCK, STUCK);
    }

    @Test
    void aThreadOfOursOutlivesAnErrorInAnyOfItsSteps() {
        AtomicInteger steps = new AtomicInteger();
        Set<Thread> threads = ConcurrentHashMap.newKeySet();
        OnDemandThread thread = new OnDemandThread("fault-test") {
            private boolean failSometimes() {
                threads.add(Thread.currentThread());
                if (steps.incrementAndGet() % 4 == 0 || steps.get() % 7 == 0) {
                    throw new OutOfMemoryError();
                }
                return false;
            }

            @Override
            protected long pauseNanos() {
                return failSometimes() ? 1 : 0;
            }

            @Override
            protected boolean work() {
                return failSometimes();
            }

            @Override
            protected boolean isIdle() {
                return failSometimes();
            }

            @Override
            protected long lingerNanos() {
                return 0;
            }
        };

        thread.wake();
        await().until(() -> steps.get() > 50);
        thread.stop();

        assertThat(threads).hasSize(1);
    }
}
