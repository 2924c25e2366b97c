package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.monitor.IncidentKind;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Either the failure passes the timeout, or the timeout wins and the failure is discarded. Other waiters get it. */
@JCStressTest
@State
@Outcome(
        id = {"IOException IOException 0", "TimeoutException IOException 1"},
        expect = ACCEPTABLE)
public class TimeoutAgainstSettle implements Race {
    private final List<Runnable> timers = new ArrayList<>();
    private final Engine engine = Arena.monitored(timers);
    private final Deferred<String> source = engine.defer();
    private final Promise<String> before = source.promise().then(value -> value);
    private final Promise<String> limited = source.promise().timeout(Duration.ofSeconds(1));
    private final Promise<String> after = before.then(value -> value);

    @Override
    @Actor
    public void first() {
        timers.get(0).run();
    }

    @Override
    @Actor
    public void second() {
        source.reject(Arena.failure());
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        engine.monitor().flush();
        result.r1 = Arena.text(limited) + " " + Arena.text(after) + " "
                + engine.monitor().totals().incidents(IncidentKind.DISCARDED).count();
    }
}
