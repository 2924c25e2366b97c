package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.monitor.Counts;
import java.util.ArrayList;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A rejection is handled unreported, or reported and retracted. It never stays open. */
@JCStressTest
@State
@Outcome(
        id = {"0 open, 0 handled, 0 lost", "0 open, 1 handled, 0 lost"},
        expect = ACCEPTABLE)
public class HandlingAgainstReporting implements Race {
    private final Engine engine = Arena.monitored(new ArrayList<>());
    private final Promise<String> failed = engine.reject(Arena.failure());

    @Override
    @Actor
    public void first() {
        engine.monitor().flush();
    }

    @Override
    @Actor
    public void second() {
        // Not by a handler, whose hold on the failure would keep a wrongly watched one from being reported.
        Promises.settle(List.of(failed)).done();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        engine.monitor().flush();
        Counts counts = engine.monitor().totals().incidents();
        result.r1 = counts.open() + " open, " + counts.handled() + " handled, " + counts.lost() + " lost";
    }
}
