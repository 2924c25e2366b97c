package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Two threads close a cycle together, and it does not go unnoticed. */
@JCStressTest
@State
@Outcome(
        id = {"IllegalStateException IllegalStateException"},
        expect = ACCEPTABLE)
public class AdoptionCycle implements Race {
    private final Deferred<String> left = Arena.ENGINE.defer();
    private final Deferred<String> right = Arena.ENGINE.defer();

    @Override
    @Actor
    public void first() {
        left.follow(right.promise());
    }

    @Override
    @Actor
    public void second() {
        right.follow(left.promise());
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = Arena.text(left.promise()) + " " + Arena.text(right.promise());
    }
}
