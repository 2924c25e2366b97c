package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** Inputs settle while a combinator is still hooking on to them. */
@JCStressTest
@State
@Outcome(
        id = {"a b"},
        expect = ACCEPTABLE)
public class AllAgainstSettle implements Race {
    private final Deferred<String> left = Arena.ENGINE.defer();
    private final Deferred<String> right = Arena.ENGINE.defer();
    private Promise<String> all = left.promise();

    @Override
    @Actor
    public void first() {
        all = Promises.all(List.of(left.promise(), right.promise())).then(both -> String.join(" ", both));
        right.resolve("b");
    }

    @Override
    @Actor
    public void second() {
        left.resolve("a");
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = Arena.text(all);
    }
}
