package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A task enters the pool's queue as its only worker runs out of work and ends. The task is not left there. */
@JCStressTest
@State
@Outcome(
        id = {"2 ran, 0 queued, 0 active, 1 extra"},
        expect = ACCEPTABLE)
public class SubmitAgainstSleep implements Race {
    private final BorrowedPool borrowed = new BorrowedPool();

    public SubmitAgainstSleep() {
        borrowed.submit();
    }

    @Override
    @Actor
    public void first() {
        borrowed.runWorkers();
    }

    @Override
    @Actor
    public void second() {
        borrowed.submit();
        borrowed.runWorkers();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = borrowed.state();
    }
}
