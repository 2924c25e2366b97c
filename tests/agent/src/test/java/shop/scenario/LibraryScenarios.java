package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.apache.ledger.Library;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Futures that pass between the application and libraries. */
class LibraryScenarios extends Watched {
    private final AsyncCache<String, String> cache = Caffeine.newBuilder().buildAsync();

    @Test
    void aFailureThatNeverReachesTheApplicationIsNotItsBusiness() {
        Library.dropFailure("internal");

        assertThat(reports()).isEmpty();
    }

    @Test
    void aLibrarysBookkeepingDoesNotHideADroppedFuture() {
        Library.withBookkeeping().completeExceptionally(boom);

        assertThat(reports()).containsExactly("unhandled boom");
    }

    @Test
    void aLibrarysCallbackDoesNotHideAnotherBranchThatWasDropped() {
        CompletableFuture<String> future = new CompletableFuture<>();
        Library.consume(future);
        future.thenRun(() -> {});
        future.completeExceptionally(boom);

        assertThat(reports()).containsExactly("unhandled boom");
    }

    @Test
    void aDecoratedFutureThatIsDroppedIsReportedOnce() {
        Library.decorate(failed("decorated"));

        assertThat(reports()).containsExactly("unhandled decorated");
    }

    @Test
    void aFrameworkThatConsumesTheFutureObservesIt() {
        CompletableFuture<String> logged = failed("logged");
        logged.whenComplete((value, thrown) -> {});
        Library.consume(logged);
        Library.consume(failed("chain").thenApply(value -> value));
        Library.consumeAll(failed("first"), failed("second"));

        assertThat(reports()).isEmpty();
    }

    @Test
    void aFutureThatCameUnseenIsWatchedFromTheFirstStepOnIt() {
        ((CompletableFuture<?>) Library.hidden(boom)).thenRun(() -> {}); // step

        assertThat(steps(incident())).containsExactly("step");
    }

    @Test
    void aMethodReferenceThatDropsItsFutureIsReported() {
        Executor direct = Runnable::run;
        CompletableFuture<String> future = failed("runnable");
        direct.execute(future::copy);
        List.of(boom).forEach(CompletableFuture::failedFuture); // reference
        Supplier<Object> task = () -> fail("two arguments");
        Map.of(task, direct).forEach(CompletableFuture::supplyAsync);

        assertThat(reports())
                .containsExactlyInAnyOrder("unhandled runnable", "unhandled boom", "unhandled two arguments");
        assertThat(incidents())
                .anySatisfy(incident -> assertThat(steps(incident)).containsExactly("reference"));
    }

    @Test
    void aSubclassIsFollowedAndALibraryMayConsumeIt() {
        OwnFuture<String> consumed = new OwnFuture<>();
        Library.consume(consumed);
        Library.consume(Library.decorate(consumed));
        consumed.completeExceptionally(new IllegalStateException("consumed"));
        new OwnFuture<>().completeExceptionally(boom);

        assertThat(reports()).containsExactly("unhandled boom");
    }

    @Test
    void aSubclassThatDelegatesToAnotherFutureIsNoFalseAlarm() {
        assertThatThrownBy(Library.wrap(failed("read"))::join).hasMessageEndingWith("read");
        Library.consume(Library.wrap(failed("consumed")));

        assertThat(reports()).isEmpty();
    }

    private static final class OwnFuture<T> extends CompletableFuture<T> {
        @Override
        public <U> CompletableFuture<U> newIncompleteFuture() {
            return new OwnFuture<>();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"function", "future", "failed future"})
    void aCaffeineLoadThatIsHandledIsNoAlarm(String loader) {
        assertThatThrownBy(load(loader)::join).hasMessageEndingWith("load");
        load(loader).exceptionally(thrown -> "fallback");

        assertThat(reports()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"function", "future", "failed future"})
    void aCaffeineLoadThatIsDroppedIsReported(String loader) {
        load(loader);

        assertThat(reports()).containsExactly("unhandled load");
    }

    private CompletableFuture<String> load(String loader) {
        return switch (loader) {
            case "function" -> cache.get("key", key -> fail("load"));
            case "future" -> cache.get("key", (key, executor) -> CompletableFuture.supplyAsync(() -> fail("load")));
            default -> cache.get("key", (key, executor) -> failed("load"));
        };
    }

    @Test
    void reactorObservesTheFutureThatItSubscribesTo() {
        CompletableFuture<String> later = new CompletableFuture<>();
        CompletableFuture<String> fallback =
                Mono.fromFuture(later).onErrorReturn("fallback").toFuture();
        later.completeExceptionally(boom);

        assertThat(fallback.join()).isEqualTo("fallback");
        assertThat(Mono.fromFuture(failed("early")).onErrorReturn("fallback").block())
                .isEqualTo("fallback");
        assertThat(reports()).isEmpty();
    }

    @Test
    void aMonoThatNobodySubscribesToOrWhoseFutureIsDroppedIsReported() {
        var unused = Mono.fromFuture(failed("unsubscribed"));
        Mono.fromFuture(failed("dropped")).toFuture();

        assertThat(reports()).containsExactlyInAnyOrder("unhandled unsubscribed", "unhandled dropped");
    }
}
