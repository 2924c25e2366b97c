package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import java.util.ArrayList;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A source that settles while the monitor begins to watch it does not stay pending in the books. */
@JCStressTest
@State
@Outcome(
        id = {"0"},
        expect = ACCEPTABLE)
public class SettleAgainstWatching implements Race {
    private final Engine engine = Arena.monitored(new ArrayList<>());
    private final Deferred<String> source = engine.defer();

    @Override
    @Actor
    public void first() {
        engine.monitor().check();
    }

    @Override
    @Actor
    public void second() {
        source.resolve("");
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = engine.monitor().totals().pending();
    }
}
