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

/** Like {@link HandOffAgainstAttach}, for a promise whose handlers are split into groups that run side by side. */
@JCStressTest
@State
@Outcome(
        id = {"ab"},
        expect = ACCEPTABLE)
public class GroupsAgainstAttach implements Race {
    private final BorrowedExecutor executor = new BorrowedExecutor();
    private final Deferred<String> source = executor.engine.defer();
    private final Promise<String> other = source.promise().thenApplyAsync(String::trim);
    private String seen = "";

    @Override
    @Actor
    public void first() {
        source.resolve("");
        executor.work();
    }

    @Override
    @Actor
    public void second() {
        source.promise().done(unused -> seen += "a");
        source.promise().done(unused -> seen += "b");
        executor.work();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        executor.work();
        result.r1 = seen + Arena.text(other);
    }
}
