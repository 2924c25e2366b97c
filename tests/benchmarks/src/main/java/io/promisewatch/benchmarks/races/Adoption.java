package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** A promise in the middle hands its place on while one thread attaches to it and settles the innermost. */
@JCStressTest
@State
@Outcome(
        id = {"value value value"},
        expect = ACCEPTABLE)
public class Adoption implements Race {
    private final Deferred<String> outer = Arena.ENGINE.defer();
    private final Deferred<String> middle = Arena.ENGINE.defer();
    private final Deferred<String> inner = Arena.ENGINE.defer();
    private Promise<String> derived = outer.promise();

    public Adoption() {
        outer.follow(middle.promise());
    }

    @Override
    @Actor
    public void first() {
        middle.follow(inner.promise());
    }

    @Override
    @Actor
    public void second() {
        derived = middle.promise().then(value -> value);
        inner.resolve("value");
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = Arena.text(outer.promise()) + " " + Arena.text(middle.promise()) + " " + Arena.text(derived);
    }
}
