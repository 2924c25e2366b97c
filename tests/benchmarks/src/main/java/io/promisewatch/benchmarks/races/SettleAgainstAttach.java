package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import java.util.List;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.L_Result;

/** The handlers of one thread run once each and in order, whenever the promise settles. */
@JCStressTest
@State
@Outcome(
        id = {"abc"},
        expect = ACCEPTABLE)
public class SettleAgainstAttach implements Race {
    private final Deferred<String> source = Arena.ENGINE.defer();

    /** A field, because Lincheck switches threads at no call of a {@code StringBuilder}. */
    private String seen = "";

    @Override
    @Actor
    public void first() {
        source.resolve("");
    }

    @Override
    @Actor
    public void second() {
        for (String name : List.of("a", "b", "c")) {
            source.promise().done(unused -> seen += name);
        }
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = seen;
    }
}
