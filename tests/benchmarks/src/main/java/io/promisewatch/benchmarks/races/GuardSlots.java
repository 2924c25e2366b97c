package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.flow.Guard;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A call arrives as the only slot comes free: it gets that slot, and not before. */
@JCStressTest
@State
@Outcome(
        id = {"true, 0 running, 0 waiting"},
        expect = ACCEPTABLE)
public class GuardSlots implements Race {
    private final Deferred<String> work = Arena.ENGINE.defer();
    private final Guard guard = Guard.of(1);
    private final Promise<String> holder = guard.flatCall(work::promise);
    private Promise<?> next = holder;

    @Override
    @Actor
    public void first() {
        work.resolve("done");
    }

    @Override
    @Actor
    public void second() {
        next = guard.call(() -> Arena.text(work.promise()).equals("done"));
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = Arena.text(next) + ", " + guard.running() + " running, " + guard.waiting() + " waiting";
    }
}
