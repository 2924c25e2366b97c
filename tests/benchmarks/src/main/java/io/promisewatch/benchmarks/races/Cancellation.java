package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.flow.CancellationSource;
import io.promisewatch.flow.Guard;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A wait for a slot is cancelled as the slot comes free: the task runs or it does not, and the slot is not lost. */
@JCStressTest
@State
@Outcome(
        id = {"ran, 1 runs, 0 running", "CancellationException, 0 runs, 0 running"},
        expect = ACCEPTABLE)
public class Cancellation implements Race {
    private final Deferred<String> work = Arena.ENGINE.defer();
    private final CancellationSource owner = new CancellationSource();
    private final Guard guard = Guard.of(1);
    private Promise<String> waiting = work.promise();
    private int runs;

    public Cancellation() {
        guard.flatCall(work::promise).done();
    }

    @Override
    @Actor
    public void first() {
        work.resolve("done");
    }

    @Override
    @Actor
    public void second() {
        waiting = guard.call(owner.token(), () -> ++runs).thenReturn("ran");
        owner.cancel();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = Arena.text(waiting) + ", " + runs + " runs, " + guard.running() + " running";
    }
}
