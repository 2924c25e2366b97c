package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.monitor.trace.TraceMode;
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
        assertThat(problems(TraceMode.SITES, SHOP).get(0)).isEqualTo("9d164017034fe275");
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
        "shop.Http$ProxyException, shop.Http$ProxyException"
    })
    void namesGeneratedAtRunTimeAreLeftOut(String name, String stable) {
        assertThat(io.promisewatch.monitor.capture.FrameFilter.stableName(name)).isEqualTo(stable);
    }
}
