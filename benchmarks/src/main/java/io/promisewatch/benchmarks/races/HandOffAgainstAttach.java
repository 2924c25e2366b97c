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

/** Like {@link SettleAgainstAttach}, in the middle of a chain that goes through an executor, as it would through a pool. */
@JCStressTest
@State
@Outcome(
        id = {"abc"},
        expect = ACCEPTABLE)
public class HandOffAgainstAttach implements Race {
    private final Deferred<String> source = Arena.HANDING_OFF.defer();
    private final Promise<String> middle = source.promise().then(String::trim).then(String::trim);
    private final StringBuilder seen = new StringBuilder();

    @Override
    @Actor
    public void first() {
        source.resolve("");
    }

    @Override
    @Actor
    public void second() {
        SettleAgainstAttach.spell(middle, seen);
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        result.r1 = seen.toString();
    }
}
