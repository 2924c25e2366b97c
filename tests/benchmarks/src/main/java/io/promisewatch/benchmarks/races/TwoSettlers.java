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

/** One settler wins, is told so, and its outcome is the one that the handler sees. */
@JCStressTest
@State
@Outcome(
        id = {"true false value", "false true IOException"},
        expect = ACCEPTABLE)
public class TwoSettlers implements Race {
    private final Deferred<String> source = Arena.ENGINE.defer();
    private final Promise<String> end = source.promise().then(value -> value);
    private boolean resolved;
    private boolean rejected;

    @Override
    @Actor
    public void first() {
        resolved = source.resolve("value");
    }

    @Override
    @Actor
    public void second() {
        rejected = source.reject(Arena.failure());
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = resolved + " " + rejected + " " + Arena.text(end);
    }
}
