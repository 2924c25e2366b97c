package io.promisewatch.monitor;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each line that a trace should name ends in a comment, by which the test knows it. */
class TraceTest {
    private static final ThrowingFunction<String, String> SHARED = card -> charge(card);

    @AutoClose
    Rig rig = new Rig();

    private void use(TraceMode mode) {
        use(new Rig(builder -> builder.traces(mode)));
    }

    private void use(Rig other) {
        rig.close();
        rig = other;
    }

    private static String charge(String card) {
        throw new IllegalStateException(card + " declined"); // thrown
    }

    private static Promise<String> pay(Promise<String> card) {
        return card.then(number -> charge(number)); // pay
    }

    private static Promise<String> place(String card) {
        Promise<String> order = Promise.attempt(() -> card); // place
        return pay(order); // calls pay
    }

    @Test
    void theLogShowsTheExceptionsOwnFramesAndThenEachStep() {
        place("card");
        rig.afterGrace();
        assertThat(rig.log
                        .records()
                        .get(0)
                        .replaceAll(":\\d+\\)", ")")
                        .replaceAll("\\$\\d+", "")
                        .replace("io.promisewatch.monitor.", ""))
                .isEqualTo("""
                        WARNING Potentially unhandled rejection [1] java.lang.IllegalStateException: card declined
                        dropped at an unknown line
                            at TraceTest.charge(TraceTest.java)
                            at TraceTest.lambda$pay(TraceTest.java)
                        from execution context:
                            at TraceTest.pay(TraceTest.java)
                            at TraceTest.place(TraceTest.java)
                        from execution context:
                            at TraceTest.place(TraceTest.java)
                            at TraceTest.theLogShowsTheExceptionsOwnFramesAndThenEachStep(TraceTest.java)""");
    }

    @ParameterizedTest
    @EnumSource
    void eachModeRecordsWhatItPromises(TraceMode mode) {
        use(mode);
        place("card").then(String::trim);
        Incident incident = rig.onlyIncident();
        assertThat(Lines.of(incident, Segment.Role.THROWN)).containsExactly("thrown");
        assertThat(Lines.at(incident.site())).isEqualTo("thrown");
        assertThat(Lines.steps(incident)).isEqualTo(mode == TraceMode.OFF ? List.of() : List.of("pay", "place"));
        boolean full = mode == TraceMode.FULL || mode == TraceMode.ADAPTIVE;
        assertThat(incident.isFull()).isEqualTo(full);
        assertThat(incident.steps()).hasSize(full ? 3 : 0);
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void aStepAfterAnAsyncStartIsNamed(TraceMode mode) {
        use(new Rig(builder -> builder.traces(mode), builder -> builder.scheduler(Scheduler.pool())));
        Promise<String> start = Promise.async(() -> "card"); // start
        Promise<String> end = start.then(TraceTest::charge); // step
        eventually(() -> reasonOf(end));
        assertThat(Lines.steps(rig.onlyIncident())).containsExactly("step", "start");
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void aLibrarysFailureOnItsOwnThreadStillHasTheLineThatStartedTheCall(TraceMode mode) {
        use(mode);
        CompletableFuture<String> call = new CompletableFuture<>();
        Promise<String> promise = Promise.when(call); // call
        call.orTimeout(1, TimeUnit.MILLISECONDS);
        eventually(() -> reasonOf(promise));
        Incident incident = rig.onlyIncident();
        assertThat(Lines.of(incident, Segment.Role.THROWN)).containsExactly("?");
        assertThat(Lines.steps(incident)).containsExactly("call");
        assertThat(Lines.at(incident.site())).isEqualTo("call");
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void aTraceGoesFromAnInnerChainOutToTheStepThatStartedIt(TraceMode mode) {
        use(mode);
        Promise.resolve("card").flatMap(card -> place(card)); // outer
        assertThat(Lines.steps(rig.onlyIncident())).containsExactly("pay", "place", "outer");
    }

    static final class Charge implements ThrowingFunction<String, String> {
        @Override
        public String apply(String card) {
            return charge(card);
        }
    }

    static Stream<Named<ThrowingFunction<String, String>>> sharedHandlers() {
        return Stream.of(
                Named.of("a field", SHARED),
                Named.of("a named class", new Charge()),
                Named.of("a method reference", TraceTest::charge));
    }

    @ParameterizedTest
    @MethodSource("sharedHandlers")
    void aHandlerThatIsUsedInSeveralPlacesNeverGetsAWrongLine(ThrowingFunction<String, String> handler) {
        for (TraceMode mode : List.of(TraceMode.SITES, TraceMode.FULL)) {
            try (Rig each = new Rig(builder -> builder.traces(mode))) {
                Promise.resolve("a").then(handler); // here
                Promise.resolve("b").then(handler); // there
                assertThat(each.afterGrace())
                        .flatMap(Lines::steps)
                        .isEqualTo(mode == TraceMode.FULL ? List.of("here", "there") : List.of("?", "?"));
            }
        }
    }

    @Test
    void neitherDoesTheJdksIdentityNorOneOfTwoLambdasBehindACondition() {
        use(TraceMode.SITES);
        Promise.resolve("elsewhere").thenApply(Function.identity());
        for (boolean flag : List.of(true, false)) {
            Promise<String> same = Promise.resolve("a").thenApply(Function.identity());
            same.then(flag ? card -> charge(card) : SHARED);
        }
        assertThat(rig.afterGrace()).hasSize(2).flatMap(Lines::steps).containsOnly("?");
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void everyOperationNamesTheUsersLine(TraceMode mode) {
        use(mode);
        Promise<String> ok = Promise.resolve("card");
        Promise<String> bad = Promise.reject(new CancellationException());
        List<Promise<String>> two = List.of(ok, ok);
        Executor here = Runnable::run;
        Promise.create(resolver -> charge("0")); // 0
        Promise.flatAttempt(() -> place("1").orElse("").then(card -> raise(new IOException("1")))); // 1
        ok.then(card -> charge("2"), reason -> ""); // 2
        bad.otherwise(CancellationException.class, reason -> charge("3")); // 3
        bad.recover(reason -> true, reason -> Promise.resolve(charge("4"))); // 4
        ok.ensure(() -> charge("5")); // 5
        ok.tap(card -> charge("6")); // 6
        ok.flatTap(card -> Promise.resolve(charge("7"))); // 7
        ok.fold(ok, (a, b) -> charge("8")); // 8
        ok.observe(snapshot -> charge("9")); // 9
        ok.thenCombine(ok, (a, b) -> charge("10")); // 10
        ok.thenApplyAsync(card -> charge("11"), here); // 11
        ok.whenComplete((card, thrown) -> charge("12")); // 12
        Promises.map(two, 1, card -> charge("13")); // 13
        Promises.filterIndexed(two, 1, (card, i) -> charge("14").isEmpty()); // 14
        Promises.reduce(two, (a, b) -> charge("15")); // 15
        Promises.spread(Promises.join(ok, ok), (a, b) -> charge("16")); // 16
        Promise.attempt(new CompletableFuture<>().completeAsync(() -> "", here), card -> charge("17")); // 17
        Promises.from(Promise.resolve(List.of(1)), items -> Promise.resolve(charge("18"))); // 18
        assertThat(rig.afterGrace()).hasSize(19).allSatisfy(incident -> {
            assertThat(Lines.steps(incident)).startsWith(incident.message().replace(" declined", ""));
            assertThat(incident.trace())
                    .flatMap(Segment::frames)
                    .noneMatch(frame -> frame.className().matches("io\\.promisewatch\\.[^.]*"));
        });
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void aLoopsRepeatsFoldIntoOneSegmentWithACount(TraceMode mode) {
        use(mode);
        Promise.resolve(500).flatMap(turns -> loop(turns)); // begins
        Incident incident = rig.onlyIncident();
        assertThat(Lines.steps(incident)).containsExactly("turn", "begins");
        assertThat(incident.trace()).extracting(Segment::repeats).containsExactly(1L, 501L, 1L);
        assertThat(rig.log.records().get(0)).contains("from execution context (501 times):");
    }

    @Test
    void aHelperThatDifferentCallersUseIsNoLoop() {
        Promise<String> first = send(Promise.resolve("card")); // first caller
        Promise<String> second = send(first); // second caller
        pay(send(second)); // third caller
        assertThat(rig.onlyIncident().trace().subList(2, 5))
                .extracting(segment -> Lines.at(segment.frames().get(1)))
                .containsExactly("third caller", "second caller", "first caller");
    }

    private static Promise<String> send(Promise<String> request) {
        return request.then(text -> text);
    }

    private static Promise<String> loop(int left) {
        return Promise.resolve(left).flatMap(n -> n == 0 ? Promise.resolve(charge("card")) : loop(n - 1)); // turn
    }

    @Test
    void framesBeyondTheLimitAreCounted() {
        Promise.resolve(100).then(TraceTest::descend);
        Segment thrown = rig.onlyIncident().trace().get(0);
        assertThat(thrown.frames()).hasSize(32);
        assertThat(thrown.omittedFrames()).isEqualTo(70);
    }

    private static String descend(int depth) {
        return depth == 0 ? charge("card") : descend(depth - 1);
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void aNameIsShownInTheTrace(TraceMode mode) {
        use(mode);
        pay(Promise.attempt(() -> "card").named("load card")).named("charge card");
        assertThat(rig.onlyIncident().trace())
                .extracting(Segment::name)
                .containsExactly(null, "charge card", "load card");
    }

    @Test
    void whichFramesAreTheApplicationsCanBeConfigured() {
        use(new Rig(builder -> builder.excludePackages(List.of("io.promisewatch.monitor.*"))
                .includePackages(List.of("java.lang.Integer"))));
        Promise.resolve("x").then(text -> Integer.parseInt(text));
        assertThat(rig.onlyIncident().trace().get(0).frames())
                .filteredOn(Frame::application)
                .extracting(Frame::className)
                .containsOnly("java.lang.Integer");
    }

    @Test
    void theWaterfallHasEachStepsNameThreadAndTimesWithTheInputsOfCombinators() {
        Promise<String> stock = Promise.resolve("a").delay(ofMillis(10)).named("stock");
        Promise<String> price = Promise.resolve("b").delay(ofMillis(30)).named("price");
        rig.clock.advance(ofMillis(5));
        Promises.all(List.of(stock, price))
                .then(both -> charge("card"))
                .named("charge")
                .then(String::trim);
        rig.clock.advance(ofMillis(25));
        List<StepTiming> steps = rig.onlyIncident().steps();
        assertThat(steps)
                .extracting(
                        StepTiming::operation,
                        StepTiming::name,
                        StepTiming::attached,
                        StepTiming::started,
                        StepTiming::settled,
                        StepTiming::input,
                        StepTiming::failed)
                .containsExactly(
                        tuple("delay", "stock", ofMillis(0), ofMillis(0), ofMillis(10), true, false),
                        tuple("delay", "price", ofMillis(0), ofMillis(0), ofMillis(30), true, false),
                        tuple("all", null, ofMillis(5), null, ofMillis(30), false, false),
                        tuple("then", "charge", ofMillis(5), ofMillis(30), ofMillis(30), false, true),
                        tuple("then", null, ofMillis(5), null, ofMillis(30), false, false));
        assertThat(steps)
                .extracting(StepTiming::thread)
                .containsOnly(Thread.currentThread().getName());
    }

    @Test
    void adaptiveFallsBackToSitesUnderLoadAndThenGivesAFailingSiteItsBudget() {
        use(TraceMode.ADAPTIVE);
        List<Incident> incidents = new ArrayList<>();
        eventually(() -> {
            for (int i = 0; i < 200_000; i++) {
                Promise.resolve(i).then(same -> same);
            }
            place("card");
            incidents.clear();
            incidents.addAll(rig.afterGrace());
            assertThat(incidents).extracting(Incident::isFull).containsSubsequence(false, true);
        });
        assertThat(incidents)
                .allSatisfy(incident -> assertThat(Lines.steps(incident)).containsExactly("pay", "place"));
        assertThat(rig.monitor.overview().problems()).hasSize(1);
    }

    @Test
    void aStepOnASettledPromiseHasItsTimesToo() {
        Promise.resolve("card").tap(card -> rig.clock.advance(ofMillis(7))).then(card -> charge(card));
        assertThat(rig.onlyIncident().steps())
                .extracting(StepTiming::started, StepTiming::settled)
                .containsExactly(tuple(ofMillis(0), ofMillis(7)), tuple(ofMillis(7), ofMillis(7)));
    }
}
