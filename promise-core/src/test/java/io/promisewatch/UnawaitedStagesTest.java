package io.promisewatch;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.flow.Guard;
import io.promisewatch.flow.Loop;
import io.promisewatch.flow.Poll;
import io.promisewatch.flow.Retry;
import io.promisewatch.flow.Tasks;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class UnawaitedStagesTest {
    private static final Pattern WARNING =
            Pattern.compile("WARNING Stage not waited for at \\S+\\((\\w+\\.java):(\\d+)\\): (\\S+) .* Use (\\w+) .*");

    @AutoClose
    final Rig rig = new Rig();

    final Promise<Integer> one = Promise.resolve(1);
    final List<Object> seen = new ArrayList<>();

    private static CompletableFuture<Object> save(Object value) {
        return CompletableFuture.completedFuture(value);
    }

    /** Returns each warning as the comment on its line, its operation and its advice. */
    private List<String> warnings() {
        rig.monitor.check();
        return rig.log.records().stream()
                .map(text -> WARNING.matcher(text)
                        .replaceAll(found -> Lines.at(new Frame(
                                        getClass().getName(),
                                        "",
                                        found.group(1),
                                        Integer.parseInt(found.group(2)),
                                        true))
                                + ": $3, $4"))
                .toList();
    }

    @Test
    void eachLambdaThatDropsAStageIsLoggedOnceWithItsLine() {
        for (int i = 0; i < 3; i++) {
            one.tap(value -> Promise.async(() -> value)); // a promise
            one.tap(UnawaitedStagesTest::save); // a reference
            one.ensure(() -> save(seen)); // a future
            one.consume(value -> save(value)); // consumed
            one.tapFailure(reason -> save(reason)); // not yet run
            one.tap(seen::add).tap(value -> save(value)); // the second
            Loop.from(1).until(n -> true).iterate(n -> n).forEach(n -> save(n)); // a loop
        }

        assertThat(warnings())
                .containsExactly(
                        "a promise: tap, flatTap",
                        "a reference: tap, flatTap",
                        "a future: ensure, flatEnsure",
                        "consumed: consume, flatMap",
                        "not yet run: tapFailure, flatTapFailure",
                        "the second: tap, flatTap",
                        "a loop: forEach, flatForEach");
    }

    @Test
    void eachTaskThatReturnsAStageAsItsValueIsLoggedOnceWithItsLine() {
        for (int i = 0; i < 3; i++) {
            Guard.of(1).call(() -> Promise.async(() -> 1)); // guarded
            Retry.attempts(2).call(() -> save(1)); // retried
            Poll.call(() -> save(1)).until(stage -> true); // polled
            Tasks.sequence(() -> save(1)); // in series
        }

        assertThat(warnings())
                .containsExactly(
                        "guarded: Guard.call, flatCall",
                        "retried: Retry.call, flatCall",
                        "polled: Poll.call, flatCall",
                        "in series: Tasks.sequence, flatSequence");
    }

    @Test
    void lambdasThatWaitOrKeepOrEndTheirStageAreNotLogged() {
        one.tap(seen::add);
        one.tap(value -> {});
        one.tap(value -> seen.add(save(value)));
        one.tap(value -> save(value).join());
        one.tap(value -> Promise.when(save(value)).done());
        one.flatTap(UnawaitedStagesTest::save);
        one.flatEnsure(() -> save(1));
        one.done(value -> save(value));
        Guard.of(1).call(() -> 1);
        Guard.of(1).flatCall(() -> save(1));

        assertThat(warnings()).isEmpty();
    }
}
