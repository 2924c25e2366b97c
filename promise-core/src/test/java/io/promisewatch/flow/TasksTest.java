package io.promisewatch.flow;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class TasksTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final List<String> started = new ArrayList<>();
    private final IOException failure = new IOException("boom");

    private <T> T start(String name, T result) {
        started.add(name);
        return result;
    }

    @Test
    void aSequenceGivesAllResultsInOrder() {
        Promise<Integer> length = Tasks.sequence(() -> "ab", () -> null, () -> "c")
                .tap(results ->
                        assertThat(results).containsExactly("ab", null, "c").isUnmodifiable())
                .then(results -> results.get(0).length());

        assertThat(valueIn(length)).isEqualTo(2);
        assertThat(valueIn(Tasks.sequence(() -> 1))).containsExactly(1);
        assertThat(valueIn(Tasks.sequence(List.of()))).isEmpty();
    }

    @Test
    void aSequenceAwaitsEachStageBeforeTheNextTaskStarts() {
        Deferred<String> first = Promise.defer();
        CompletableFuture<String> second = new CompletableFuture<>();
        Promise<List<String>> all = Tasks.flatSequence(() -> start("a", first.promise()), () -> start("b", second));

        assertThat(started).containsExactly("a");
        first.resolve("one");
        assertThat(started).containsExactly("a", "b");
        assertPending(all);
        second.complete("two");
        assertThat(valueIn(all)).containsExactly("one", "two");
    }

    @Test
    void nothingInASequenceStartsAfterAFailureWhichIsReportedOnce() {
        Promise<List<String>> all = Tasks.sequence(() -> raise(failure), () -> start("b", "b"));

        assertThat(reasonOf(all)).isSameAs(failure);
        assertThat(started).isEmpty();
        assertThat(rig.verdicts()).containsExactly("UNHANDLED boom");
    }

    @Test
    void aCancelledSequenceLetsItsRunningTaskEndAndStartsNoOther() {
        CancellationSource source = new CancellationSource();
        Deferred<String> running = Promise.defer();
        Promise<List<String>> all = Tasks.flatSequence(
                        source.token(), running::promise, () -> start("b", Promise.resolve("b")))
                .ensure(() -> started.add("clean-up"));

        source.cancel();
        assertPending(all);
        running.resolve("a");

        assertThat(reasonOf(all)).isInstanceOf(CancellationException.class);
        assertThat(started).containsExactly("clean-up");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aLongSequenceRunsInConstantStack() {
        List<Callable<Integer>> tasks = Collections.nCopies(100_000, () -> 1);

        assertThat(valueIn(Tasks.sequence(tasks))).hasSize(100_000);
    }

    @Test
    void aPipelineFeedsEachTaskWithTheResultBefore() {
        assertThat(valueIn(Tasks.pipeline(" a ", List.of(String::strip, text -> text + "b"))))
                .isEqualTo("ab");
        assertThat(valueIn(Tasks.flatPipeline(
                        2, List.of(n -> Promise.resolve(n + 1), n -> CompletableFuture.completedFuture(n * 10)))))
                .isEqualTo(30);
        assertThat(valueIn(Tasks.pipeline("seed", List.of()))).isEqualTo("seed");
    }

    @Test
    void aPipelineStopsAtTheTaskAfterACancellation() {
        CancellationSource source = new CancellationSource();
        Promise<Boolean> result =
                Tasks.pipeline(source.token(), true, List.of(unused -> source.cancel(), value -> start("late", value)));

        assertThat(reasonOf(result)).isInstanceOf(CancellationException.class);
        assertThat(started).isEmpty();
    }

    @Test
    void parallelTasksMayBlockUntilAllHaveStarted() throws Exception {
        CyclicBarrier barrier = new CyclicBarrier(8);
        List<Callable<Integer>> tasks = Collections.nCopies(8, () -> barrier.await(30, TimeUnit.SECONDS));

        assertThat(Tasks.parallel(tasks).await()).containsExactlyInAnyOrder(0, 1, 2, 3, 4, 5, 6, 7);
    }

    @Test
    void parallelStagesKeepTheOrderOfTheirTasks() {
        Deferred<String> slow = Promise.defer();
        Promise<List<String>> all = Tasks.flatParallel(slow::promise, () -> start("b", Promise.resolve("quick")));

        assertThat(started).containsExactly("b");
        slow.resolve("slow");
        assertThat(valueIn(all)).containsExactly("slow", "quick");
    }

    @Test
    void theSecondFailureOfParallelTasksIsDiscarded() {
        Promise<Boolean> first = Tasks.flatParallel(() -> Promise.resolve(raise(failure)), () -> null)
                .then(results -> false, reason -> reason == failure);

        assertThat(valueIn(first)).isTrue();
        assertThat(rig.verdicts()).containsExactly("DISCARDED the handler returned null in place of a stage by all");
    }

    @Test
    void aNullTaskThrowsAtTheCallBeforeAnyTaskStarts() {
        assertThatNullPointerException()
                .isThrownBy(() -> Tasks.flatParallel(() -> start("a", Promise.resolve(1)), null))
                .withMessage("tasks holds null at index 1");
        assertThatNullPointerException()
                .isThrownBy(() -> Tasks.pipeline(1, null))
                .withMessage("tasks is null");
        assertThatNullPointerException()
                .isThrownBy(() -> Tasks.pipeline(null, 1, List.of()))
                .withMessage("token is null");
        assertThat(started).isEmpty();
    }
}
