package shop.scenario;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.StepTiming;
import io.promisewatch.monitor.trace.TraceMode;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.apache.ledger.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which lines a report names. Each is marked with a comment. */
class TraceScenarios extends Watched {

    @ParameterizedTest
    @CsvSource({"SITES,true", "SITES,false", "FULL,true", "FULL,false", "ADAPTIVE,false"})
    void theTraceGoesIntoTheInnerChainOfThenCompose(TraceMode traces, boolean before) {
        watch(traces);
        CompletableFuture<String> source = new CompletableFuture<>(); // source
        if (before) {
            source.complete("value");
        }
        CompletionStage<String> first = source.thenApply(String::strip); // first
        CompletionStage<String> composed = first.thenCompose(TraceScenarios::inner); // compose
        composed.thenRun(() -> {});
        source.complete("value");

        assertThat(steps(incident())).containsExactly("inner step", "inner start", "compose", "first", "source");
    }

    private static CompletableFuture<String> inner(String value) {
        CompletableFuture<String> start = CompletableFuture.supplyAsync(() -> value); // inner start
        return start.thenApply(unused -> fail("inner")); // inner step
    }

    @Test
    void aChainThatBeginsAfterThenComposeHasReturnedIsNoPartOfIt() {
        completedFuture("value").thenCompose(value -> fail("thrown")).exceptionally(thrown -> null);
        CompletableFuture.failedFuture(boom); // alone

        assertThat(steps(incident())).containsExactly("alone");
    }

    @Test
    void aHandlerThatIsUsedInSeveralPlacesStillHasItsLines() {
        Function<Object, Object> shared = value -> value.equals("once") ? "twice" : fail("shared");
        CompletableFuture<Object> first = completedFuture("once").thenApply(shared); // first
        first.thenApply(shared); // second

        assertThat(steps(incident())).containsExactly("second", "first");
    }

    @Test
    void theTraceGoesThroughALibrarysSteps() {
        CompletableFuture<String> source = new CompletableFuture<>(); // source
        CompletableFuture<String> decorated = Library.decorate(source); // library
        decorated.thenRun(() -> fail("after")); // after
        source.complete("value");

        assertThat(steps(incident())).containsExactly("after", "library", "source");
    }

    @Test
    void aWholeStackNamesTheCallerThatDroppedTheFutureAndHasTimings() {
        watch(TraceMode.FULL);
        inner("value"); // caller

        Incident incident = incident();
        assertThat(incident.trace().stream()
                        .flatMap(segment -> segment.frames().stream())
                        .filter(frame -> frame.application() && "TraceScenarios.java".equals(frame.file()))
                        .map(Watched::comment))
                .contains("caller");
        assertThat(incident.steps()).extracting(StepTiming::operation).containsExactly("supplyAsync", "thenApply");
        assertThat(incident.steps()).extracting(StepTiming::settled).doesNotContainNull();
    }

    @Test
    void oneBugIsOneProblemWhateverTheTimingAndTheTraces() {
        String id = problemOf(TraceMode.SITES, true);

        assertThat(problemOf(TraceMode.SITES, false)).isEqualTo(id);
        assertThat(problemOf(TraceMode.FULL, false)).isEqualTo(id);
    }

    private String problemOf(TraceMode traces, boolean before) {
        watch(traces);
        CompletableFuture<String> source = new CompletableFuture<>();
        if (before) {
            source.complete("value");
        }
        source.thenApply(value -> fail("bug")).thenRun(() -> {});
        source.complete("value");
        return incident().problemId();
    }

    @Test
    void withTracesOffFailuresAreStillReported() {
        watch(TraceMode.OFF);
        failed("untraced").thenRun(() -> {});

        assertThat(reports()).containsExactly("unhandled untraced");
    }

    @Test
    void aLoopIsFoldedIntoOneSegment() {
        CompletableFuture<Integer> last = completedFuture(0);
        for (int i = 0; i < 1_000; i++) {
            last = last.thenApply(turn -> turn + 1); // turn
        }
        last.thenRun(() -> fail("end")); // end

        assertThat(steps(incident())).containsExactly("end", "turn");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theTraceContinuesAcrossPromiseWhen(boolean before) {
        CompletableFuture<String> source = new CompletableFuture<>(); // source
        CompletableFuture<String> step = source.thenApply(String::strip); // future step
        if (before) {
            source.complete("value");
        }
        Promise<String> promise = Promise.when(step);
        promise.then(value -> fail("promise")); // promise step
        source.complete("value");

        soon().untilAsserted(() -> assertThat(reports()).containsExactly("unhandled promise"));
        assertThat(steps(incidents().get(0))).startsWith("promise step").endsWith("future step", "source");
    }

    @Test
    void aFailureThatAPromiseTakesOnIsReportedOnceAndHandledOnce() {
        CompletableFuture<String> source = new CompletableFuture<>();
        source.thenRun(() -> {});
        Promise<String> promise = Promise.when(source);
        source.completeExceptionally(boom);
        assertThat(incident().message()).isEqualTo("boom");

        promise.otherwise(thrown -> "handled");
        soon().untilAsserted(() -> assertThat(reports()).containsExactly("unhandled boom, handled"));
    }

    @Test
    void theTraceContinuesAcrossToCompletableFuture() {
        Promise<String> promise = Promise.resolve("value").then(value -> fail("promise")); // promise step
        CompletableFuture<String> future = promise.toCompletableFuture(); // bridge

        assertThat(steps(incident())).containsExactly("bridge", "promise step");
        future.exceptionally(thrown -> "handled");
        assertThat(reports()).containsExactly("unhandled promise, handled");
    }

    @Test
    void theSiteIsAnApplicationLine() {
        completedFuture("value").thenRun(() -> fail("site"));

        assertThat(incident().site()).extracting(Frame::method).isEqualTo("fail");
    }

    @ParameterizedTest
    @CsvSource({"SITES", "FULL"})
    void aPromisesStepKeepsItsLineThoughItsMethodReferenceReturnsAFuture(TraceMode traces) {
        watch(traces);
        Promise<String> source = Promise.resolve("mail");
        source.thenAccept(TraceScenarios::refuse); // first
        source.thenAccept(TraceScenarios::refuse); // second
        source.thenAcceptBoth(source, TraceScenarios::refuseBoth); // third

        soon().untilAsserted(() -> assertThat(incidents()).hasSize(3));
        assertThat(incidents()).flatMap(Watched::steps).containsExactlyInAnyOrder("first", "second", "third");
        assertThat(incidents()).extracting(Incident::problemId).doesNotHaveDuplicates();
    }

    private static CompletableFuture<String> refuse(String message) {
        return fail(message);
    }

    private static CompletableFuture<String> refuseBoth(String first, String second) {
        return fail(first + second);
    }
}
