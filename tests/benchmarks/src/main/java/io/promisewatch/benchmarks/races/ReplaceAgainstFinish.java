package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import java.util.Set;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The watchdog replaces a worker as that finishes its task. Every task runs once, and the pool's counts come out even. */
@JCStressTest
@State
@Outcome(
        id = {"2 ran, 0 queued, 0 active, 1 extra"},
        expect = ACCEPTABLE)
public class ReplaceAgainstFinish implements Race {
    private final BorrowedPool borrowed = new BorrowedPool();
    private final Object worker;

    public ReplaceAgainstFinish() {
        borrowed.submit();
        borrowed.submit();
        worker = ((Set<?>) Internals.get(borrowed.pool, "workers")).iterator().next();
    }

    @Override
    @Actor
    public void first() {
        borrowed.runWorkers();
    }

    @Override
    @Actor
    public void second() {
        Internals.call(worker, "replace");
        borrowed.runWorkers();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = borrowed.state();
    }
}
