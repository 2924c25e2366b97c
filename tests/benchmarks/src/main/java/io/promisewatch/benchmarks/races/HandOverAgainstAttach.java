package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Promise;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The watchdog hands over what a handler attaches, at any moment. Those handlers still run once each, and in order. */
@JCStressTest
@State
@Outcome(
        id = {"ab"},
        expect = ACCEPTABLE)
public class HandOverAgainstAttach implements Race {
    private final BorrowedExecutor executor = new BorrowedExecutor();
    private final Promise<String> settled = executor.engine.resolve("");
    private String seen = "";

    @Override
    @Actor
    public void first() {
        executor.engine.resolve("").done(unused -> {
            settled.done(same -> seen += "a");
            settled.done(same -> seen += "b");
        });
        executor.work();
    }

    @Override
    @Actor
    public void second() {
        executor.handOver();
        executor.work();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        executor.work();
        result.r1 = seen;
    }
}
