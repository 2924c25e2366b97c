package io.promisewatch.benchmarks.races;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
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
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final Deferred<String> source = Engine.builder()
            .scheduler(Scheduler.of(tasks::add))
            .monitor(Arena.ENGINE.monitor())
            .build()
            .defer();
    private final Promise<String> middle = source.promise().then(String::trim);
    private String seen = "";

    private void work() {
        for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
            task.run();
        }
    }

    @Override
    @Actor
    public void first() {
        work();
    }

    @Override
    @Actor
    public void second() {
        middle.done(unused -> seen += "a");
        source.resolve("");
        middle.done(unused -> seen += "b");
        work();
    }

    @Override
    @Arbiter
    public void judge(L_Result result) {
        work();
        result.r1 = seen;
    }
}
