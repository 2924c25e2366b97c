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

/** As on a pool, one thread runs a chain while the one that started it goes on attaching. Its handlers keep their order. */
@JCStressTest
@State
@Outcome(
        id = {"ab"},
        expect = ACCEPTABLE)
public class HandOffAgainstAttach implements Race {
    private final BorrowedExecutor executor = new BorrowedExecutor();
    private final Deferred<String> source = executor.engine.defer();
    private final Promise<String> middle = source.promise().then(String::trim);
    private String seen = "";

    @Override
    @Actor
    public void first() {
        executor.work();
    }

    @Override
    @Actor
    public void second() {
        middle.done(unused -> seen += "a");
        source.resolve("");
        middle.done(unused -> seen += "b");
        executor.work();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        executor.work();
        result.r1 = seen;
    }
}
