package io.promisewatch.test;

import static java.util.Objects.requireNonNull;

import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Snapshot;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * An engine whose delays, timeouts and polls go by a clock that only the test moves. The monitor's grace period and
 * thresholds go by it too.
 *
 * <p>A test with the {@link PromiseWatchExtension} gets one as a parameter. Any other makes one with {@link #start}.
 * Handlers run on other threads, as in production; the methods that move the clock wait for them.
 */
public final class VirtualTime implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration LONGEST = Duration.ofNanos(Long.MAX_VALUE);
    private static final int MAX_TIMERS = 100_000;

    private final VirtualClock clock;
    private final TestEngine owner;
    private final Runnable onClose;

    VirtualTime(VirtualClock clock, TestEngine owner, Runnable onClose) {
        this.clock = clock;
        this.owner = owner;
        this.onClose = onClose;
    }

    /** Makes such an engine the current one on this thread, until the same thread closes the result. */
    public static VirtualTime start() {
        VirtualClock clock = new VirtualClock();
        TestEngine owner = new TestEngine(clock, TestEngine.monitorBuilder());
        Engine.Registration binding = owner.engine.bind();
        return new VirtualTime(clock, owner, () -> {
            binding.close();
            owner.close();
        });
    }

    /** Returns the engine. */
    public Engine engine() {
        return owner.engine;
    }

    /** Returns how far the clock has been moved. */
    public Duration elapsed() {
        return Duration.ofNanos(clock.nanoTime());
    }

    /** Returns how many timers are waiting. */
    public int timers() {
        rest();
        return clock.timers();
    }

    /**
     * Moves the clock, and runs the timers that become due in their order. Before each, and at the end, it waits until the
     * handlers and the async work have ended or are blocked. With zero it does only that, and runs what is due now.
     *
     * @throws IllegalStateException if that takes over ten seconds of real time, or more than 100,000 timers become due
     */
    public void advance(Duration duration) {
        if (requireNonNull(duration, "duration is null").isNegative()) {
            throw new IllegalArgumentException("duration is negative: " + duration);
        }
        long end = clock.after(duration.compareTo(LONGEST) > 0 ? Long.MAX_VALUE : duration.toNanos());
        runTimers(end, () -> false);
        clock.moveTo(end);
        owner.engine.monitor().check();
    }

    /**
     * Moves the clock from timer to timer, as {@link #advance} does, until the stage has settled, and returns its value.
     *
     * @throws IllegalStateException as {@link #advance} does, or if no timer is left and the stage stays pending for ten
     *     seconds of real time
     * @throws Exception the stage's original exception, which is thereby handled
     */
    public <T extends @Nullable Object> T await(CompletionStage<T> stage) throws Exception {
        Promise<T> promise = owner.engine.when(stage);
        BooleanSupplier settled = () -> !(promise.inspect() instanceof Snapshot.Pending);
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        for (runTimers(Long.MAX_VALUE, settled); !settled.getAsBoolean(); runTimers(Long.MAX_VALUE, settled)) {
            if (System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(
                        "the stage is still pending after " + elapsed() + ", and no timer is left");
            }
            // Something outside the engine may yet settle the stage, or start a timer.
            TimeUnit.MILLISECONDS.sleep(1);
        }
        return promise.await();
    }

    /** Ends what {@link #start} began. It does nothing to one that came as a parameter, which the extension closes. */
    @Override
    public void close() {
        onClose.run();
    }

    private void runTimers(long end, BooleanSupplier enough) {
        rest();
        owner.engine.monitor().check();
        for (int ran = 0; !enough.getAsBoolean(); ran++) {
            Runnable timer = clock.nextBy(end);
            if (timer == null) {
                return;
            }
            timer.run();
            rest();
            if (ran == MAX_TIMERS) {
                throw new IllegalStateException(
                        "more than " + MAX_TIMERS + " timers became due by " + elapsed() + ": is a poll endless?");
            }
        }
    }

    private void rest() {
        if (!owner.workers.awaitRest(PATIENCE, true)) {
            throw new IllegalStateException("handlers or async work are still running after " + PATIENCE.toSeconds()
                    + " s of real time: is a loop endless?");
        }
    }
}
