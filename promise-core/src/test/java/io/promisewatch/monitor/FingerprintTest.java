package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FingerprintTest {
    private static final String SHOP = """
            package shop;
            import io.promisewatch.Promise;
            public class Shop implements Runnable {
                static String charge(String card) { throw new IllegalStateException(card + Math.random()); }
                public void run() {
                    Promise.resolve("card").then(card -> charge(card));
                    Promise.resolve("card").then(card -> charge(card));
                    Promise.resolve("card").then(Shop::charge); Promise.resolve("card").then(Shop::charge);
                }
            }
            """;

    @TempDir
    Path folder;

    private List<String> problems(TraceMode mode, Runnable program) {
        try (Rig rig = new Rig(builder -> builder.traces(mode))) {
            program.run();
            program.run();
            List<Incident> incidents = rig.afterGrace();
            assertThat(rig.monitor.overview().problems())
                    .allMatch(problem -> problem.counts().count() % 2 == 0);
            return incidents.stream().map(Incident::problemId).distinct().toList();
        }
    }

    private List<String> problems(TraceMode mode, String source) throws Exception {
        try (URLClassLoader loader = Compiled.load(folder, "Shop", source)) {
            return problems(
                    mode,
                    loader.loadClass("shop.Shop")
                            .asSubclass(Runnable.class)
                            .getConstructor()
                            .newInstance());
        }
    }

    @Test
    void lambdasInOneMethodAreProblemsOfTheirOwnWhichOutliveAnEditThatMovesLines() throws Exception {
        List<String> ids = problems(TraceMode.FULL, SHOP);
        assertThat(ids).hasSize(4);
        assertThat(problems(TraceMode.SITES, SHOP)).isEqualTo(ids);
        assertThat(problems(TraceMode.ADAPTIVE, SHOP.replace(";", ";\n\n"))).isEqualTo(ids);
    }

    /** Stored histories refer to these ids, so they must never change. */
    @Test
    void anIdIsTheSameInEveryRunAndRelease() throws Exception {
        try (URLClassLoader loader = Compiled.load(folder, "Shop", SHOP);
                Rig rig = new Rig()) {
            loader.loadClass("shop.Shop")
                    .asSubclass(Runnable.class)
                    .getConstructor()
                    .newInstance()
                    .run();
            Problem first =
                    rig.monitor.problem(rig.afterGrace().get(0).problemId()).orElseThrow();

            assertThat(first.id()).isEqualTo("a5134830bcd869b2");
            assertThat(first.formerId()).isEqualTo("2554a18ed098e520");
        }
    }

    @Test
    void aLambdaThatIsAddedEarlierInTheClassChangesNoId() throws Exception {
        String nested = SHOP.replace(
                "Promise.resolve(\"card\").then(Shop::charge);",
                "Promise.resolve(1).tap(one -> Promise.resolve(\"card\").then(card -> charge(card)));");
        String edited = nested.replace(
                "public void run() {",
                "Runnable other() { return () -> {}; } public void run() { Runnable added = () -> {};");

        assertThat(problems(TraceMode.SITES, edited)).hasSize(4).isEqualTo(problems(TraceMode.SITES, nested));
    }

    @Test
    void theExceptionsTypeAndTheKindTellProblemsApart() {
        assertThat(problems(TraceMode.FULL, () -> {
                    for (Exception failure :
                            List.of(new IOException("a"), new IOException("b"), new TimeoutException())) {
                        for (boolean seen : List.of(true, false)) {
                            Promise<String> promise = Promise.resolve(1).then(one -> raise(failure));
                            if (seen) {
                                promise.whenComplete((value, thrown) -> {});
                            }
                        }
                    }
                }))
                .hasSize(4);
    }

    @Test
    void aFailureWithoutAHandlerOfItsOwnIsOneProblemInFullAndFromCachedSites() {
        ThrowingFunction<Integer, String> shared = one -> raise(new IOException());
        Runnable program = () -> {
            Promise.reject(new IOException());
            Promise.resolve(1).then(shared);
            Promise.attempt(() -> 1).flatMap(one -> Promises.any(List.of()));
            Promise.when(CompletableFuture.failedFuture(new TimeoutException()));
        };
        List<List<String>> byMode = Stream.of(TraceMode.FULL, TraceMode.SITES)
                .map(mode -> problems(mode, program))
                .toList();
        assertThat(byMode.get(0)).hasSize(4).isEqualTo(byMode.get(1));
    }

    @ParameterizedTest
    @CsvSource({
        "shop.Mailer$$SpringCGLIB$$0, shop.Mailer",
        "shop.Order$HibernateProxy$Xy12, shop.Order",
        "shop.Mailer$$Lambda$12/0x0000000800c0, shop.Mailer",
        "jdk.proxy2.$Proxy87, jdk.proxy2.",
        "shop.Http$ProxyException, shop.Http$ProxyException",
        "shop.Store$HibernateOrders, shop.Store$HibernateOrders"
    })
    void namesGeneratedAtRunTimeAreLeftOut(String name, String stable) {
        assertThat(io.promisewatch.monitor.internal.capture.FrameFilter.stableName(name))
                .isEqualTo(stable);
    }

    private static Promise<String> refuse() {
        return Promise.reject(new IOException());
    }

    private static void save(int number) {
        Promise.resolve("x" + number).then(digits -> Integer.parseInt(digits));
    }

    private static void save(String text) {
        Promise.resolve("x" + text).then(digits -> Integer.parseInt(digits));
    }

    private static Exception withoutStack(Exception failure) {
        failure.setStackTrace(new StackTraceElement[0]);
        return failure;
    }

    private static CompletableFuture<String> libraryCall() {
        return CompletableFuture.failedFuture(withoutStack(new IOException()));
    }

    @ParameterizedTest
    @EnumSource(names = {"FULL", "SITES"})
    void callsThatFailInTheSameWayAreStillProblemsOfTheirOwn(TraceMode mode) {
        assertThat(problems(mode, () -> {
                    Promise.resolve(1).flatMap(one -> refuse());
                    Promise.resolve(1).flatMap(one -> refuse());
                    save(1);
                    save("a");
                    Promise.when(libraryCall());
                    Promise.when(libraryCall());
                    Promises.all(List.of(libraryCall()));
                    Promises.all(List.of(libraryCall()));
                }))
                .hasSize(8);
    }

    @Test
    void aHotMethodsExceptionWithoutAStackStaysInItsProblemButGetsNoLineFromBefore() {
        try (Rig rig = new Rig()) {
            for (Exception failure : List.of(new NullPointerException(), withoutStack(new NullPointerException()))) {
                Promise.resolve(1).then(one -> raise(failure)); // attached
            }
            List<Incident> incidents = rig.afterGrace();
            assertThat(incidents.get(1).problemId()).isEqualTo(incidents.get(0).problemId());
            assertThat(Lines.at(incidents.get(1).site())).isEqualTo("attached");
        }
    }

    @Test
    void aStepThatOnlyStandsInForTheFingerprintIsNotShownAsTheSite() {
        try (Rig rig = new Rig(builder -> builder.traces(TraceMode.SITES))) {
            Exception stackless = new Exception(null, null, false, false) {};
            Promise.resolve(1).tap(one -> Promise.defer().reject(stackless));
            assertThat(rig.onlyIncident().site()).isNull();
        }
    }

    @Test
    void withoutTracesTheHandlerThatLedToOneThrowStillTellsProblemsApart() {
        assertThat(problems(TraceMode.OFF, () -> {
                    Promise.resolve(1).then(one -> decline());
                    Promise.resolve(2).then(two -> decline());
                }))
                .hasSize(2);
    }

    @SuppressWarnings("DoNotCallSuggester")
    private static String decline() throws IOException {
        throw new IOException();
    }
}
