package io.promisewatch;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.function.ThrowingConsumer;
import io.promisewatch.function.ThrowingFunction;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ChainingTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");
    final IllegalStateException other = new IllegalStateException("other");
    final List<Object> seen = new ArrayList<>();

    Promise<String> failed() {
        return Promise.reject(failure);
    }

    @Test
    void aFailurePassesFiveStepsAndOtherwiseGetsTheOriginalException() {
        Promise<Object> promise = failed().then(String::trim)
                .then(String::trim)
                .thenApply(String::trim)
                .flatMap(Promise::resolve)
                .then(value -> (Object) value)
                .otherwise(reason -> reason);
        assertThat(valueIn(promise)).isSameAs(failure);
    }

    @Test
    void theSecondHandlerDoesNotSeeWhatTheFirstThrows() {
        assertThat(reasonOf(Promise.resolve(1).then(one -> raise(failure), reason -> "seen")))
                .isSameAs(failure);
        assertThat(valueIn(failed().then(value -> "value", Throwable::getMessage)))
                .isEqualTo("down");
        assertThat((Object) valueIn(failed().flatMap(Promise::resolve, reason -> Promise.resolve("flat"))))
                .isEqualTo("flat");
        assertThat((Object) valueIn(Promise.resolve("a").flatMap(Promise::resolve, Promise::reject)))
                .isEqualTo("a");
    }

    @Test
    void anErrorRejectsLikeAnException() {
        AssertionError error = new AssertionError("error");
        Promise<String> promise = Promise.resolve(1).then(one -> {
            throw error;
        });
        assertThatThrownBy(promise::await).isSameAs(error);
    }

    @Test
    void flatMapFollowsAnyStageAndRejectsNull() {
        CompletableFuture<String> future = new CompletableFuture<>();
        Promise<String> promise = Promise.resolve(1).flatMap(one -> future);
        assertPending(promise);
        future.complete("later");
        assertThat(valueIn(promise)).isEqualTo("later");
        assertThat(reasonOf(Promise.resolve(1).flatMap(one -> null))).hasMessageContaining("returned null");
    }

    @Test
    void otherwiseAndRecoverTakeOnlyWhatMatches() {
        Promise<String> missed = failed().otherwise(IllegalStateException.class, reason -> "type")
                .otherwise(reason -> false, reason -> "predicate")
                .recover(IllegalStateException.class, reason -> Promise.resolve("type"))
                .recover(reason -> false, reason -> Promise.resolve("predicate"));
        assertThat(reasonOf(missed)).isSameAs(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");

        assertThat(valueIn(missed.otherwise(Exception.class, reason -> "a"))).isEqualTo("a");
        assertThat(valueIn(missed.otherwise(failure::equals, reason -> "b"))).isEqualTo("b");
        assertThat(valueIn(missed.recover(IOException.class, reason -> Promise.resolve("c"))))
                .isEqualTo("c");
        assertThat(valueIn(missed.recover(failure::equals, reason -> Promise.resolve("d"))))
                .isEqualTo("d");
        assertThat(valueIn(Promise.resolve("e").recover(reason -> Promise.resolve("never"))))
                .isEqualTo("e");
    }

    @Test
    void aPredicateThatThrowsReplacesTheFailure() {
        assertThat(reasonOf(failed().otherwise(reason -> raise(other).isEmpty(), reason -> "never")))
                .isSameAs(other);
        assertThat(rig.verdicts()).containsExactly("DISCARDED down by otherwise", "UNHANDLED other");
    }

    @Test
    void ensureKeepsTheOutcomeUnlessTheCleanUpFails() {
        assertThat(valueIn(Promise.resolve("a").ensure(() -> seen.add(1)))).isEqualTo("a");
        assertThat(reasonOf(failed().ensure(() -> seen.add(2)))).isSameAs(failure);
        assertThat(reasonOf(Promise.resolve("a").ensure(() -> raise(other)))).isSameAs(other);
        assertThat(reasonOf(failed().ensure(() -> raise(other)))).isSameAs(other);
        assertThat(seen).containsExactly(1, 2);
    }

    @Test
    void flatEnsureWaitsForTheCleanUp() {
        Deferred<Integer> cleanUp = Promise.defer();
        Promise<String> kept = Promise.resolve("a").flatEnsure(cleanUp::promise);
        Promise<String> keptFailure = failed().flatEnsure(cleanUp::promise);
        assertPending(kept);
        assertPending(keptFailure);
        cleanUp.resolve(1);
        assertThat(valueIn(kept)).isEqualTo("a");
        assertThat(reasonOf(keptFailure)).isSameAs(failure);
        assertThat(reasonOf(failed().flatEnsure(() -> Promise.reject(other)))).isSameAs(other);
    }

    @Test
    void tapKeepsTheValueUnlessTheActionFails() {
        Deferred<Integer> action = Promise.defer();
        Promise<String> promise = Promise.resolve("a").tap(seen::add).flatTap(value -> action.promise());
        assertPending(promise);
        action.resolve(1);
        assertThat(valueIn(promise)).isEqualTo("a");
        assertThat(reasonOf(failed().tap(seen::add))).isSameAs(failure);
        assertThat(reasonOf(promise.tap(value -> raise(other)))).isSameAs(other);
        assertThat(reasonOf(promise.flatTap(value -> Promise.reject(other)))).isSameAs(other);
        assertThat(seen).containsExactly("a");
    }

    @Test
    void thenReturnReplacesAValueAndOrElseAFailure() {
        assertThat(valueIn(Promise.resolve("a").thenReturn(1).orElse(2))).isEqualTo(1);
        assertThat(valueIn(failed().thenReturn(1).orElse(2))).isEqualTo(2);
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void foldAndSpreadAreTyped() {
        Promise<String> a = Promise.resolve("a");
        Promise<Integer> two = Promise.resolve(2);
        assertThat(List.of(
                        a.fold(two, String::repeat),
                        a.flatFold(two, (text, n) -> Promise.resolve(text.repeat(n))),
                        Promises.spread(Promises.join(a, two), String::repeat),
                        Promises.spread(Promises.join(a, two, a), (x, n, y) -> x.repeat(n - 1) + y),
                        Promises.spread(
                                Promises.join(a, two, a, two),
                                (x, n, y, m) -> x.concat(y).repeat(n / m)),
                        Promises.flatSpread(Promises.join(a, a), (x, y) -> Promise.resolve(x.concat(y))),
                        Promises.flatSpread(Promises.join(a, a, two), (x, y, n) -> Promise.resolve(y.repeat(n))),
                        Promises.flatSpread(Promises.join(two, a, a, a), (n, x, y, z) -> Promise.resolve(z.repeat(n)))))
                .allSatisfy(promise -> assertThat(valueIn(promise)).isEqualTo("aa"));
    }

    @Test
    void anObserverNeitherChangesNorHandles() {
        Promise<String> promise = failed().observe(seen::add).observe(snapshot -> raise(other));
        assertThat(reasonOf(promise)).isSameAs(failure);
        assertThat(seen).containsExactly(new Snapshot.Rejected<>(failure));
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down", "UNHANDLED other");
    }

    @Test
    void aBoundObjectReachesLaterHandlersUntilItIsReboundOrUnbound() {
        ThrowingConsumer<Object> look =
                value -> seen.add(Promise.context(String.class).orElse("none"));
        Promise.resolve(1)
                .tap(look)
                .with("first")
                .tap(look)
                .delay(Duration.ZERO)
                .tap(look)
                .with("second")
                .tap(look)
                .with(3)
                .tap(look)
                .with("third")
                .withoutContext()
                .tap(look);
        rig.clock.advance(Duration.ZERO);
        assertThat(seen).containsExactly("none", "first", "first", "second", "none", "none");
        assertThat(Promise.context(String.class)).isEmpty();
    }

    @Test
    void aBoundObjectDoesNotLeakIntoChainsThatAHandlerStarts() {
        Promise<Optional<String>> inner = Promise.resolve(1)
                .with("outer")
                .flatMap(one -> Promise.resolve(2).then(two -> Promise.context(String.class)));
        assertThat(valueIn(inner)).isEmpty();
        inner = inner.then(unused -> Promise.context(String.class));
        assertThat(valueIn(inner)).contains("outer");
    }

    @Test
    void aCachedPromiseKeepsItsFirstUsersObjectFromOtherRequests() {
        Promise<Integer> cached;
        try (Engine.Registration first = rig.engine.bind()) {
            cached = Promise.resolve(1).with("ann").then(one -> one);
            assertThat(boundAfter(cached)).contains("ann");
            assertThat(boundAfter(cached)).contains("ann");
        }
        try (Engine.Registration second = rig.engine.bind()) {
            assertThat(boundAfter(cached)).isEmpty();
            assertThat(boundAfter(cached.named("rates"))).isEmpty();
            assertThat(boundAfter(cached.with("bob"))).contains("bob");
        }
    }

    private Optional<String> boundAfter(Promise<?> promise) {
        Promise<Optional<String>> bound = promise.then(any -> Promise.context(String.class));
        return valueIn(bound);
    }

    @Test
    void aPromiseThatIsHandedToOneOtherUserKeepsItsObject() {
        Promise<Integer> made = Promise.resolve(1).with("ann");
        ThrowingFunction<Integer, Promise<Optional<String>>> use =
                any -> made.then(one -> Promise.context(String.class));
        assertThat(valueIn(Promise.resolve(1).flatMap(use))).contains("ann");
        assertThat(valueIn(Promise.resolve(2).flatMap(use))).isEmpty();
    }

    @Test
    void toStringNeverShowsTheValue() {
        assertThat(List.of(
                        Promise.resolve("secret").toString(),
                        failed().toString(),
                        Promise.defer().promise().toString()))
                .containsExactly(
                        "Promise[fulfilled]", "Promise[rejected: java.io.IOException: down]", "Promise[pending]");
    }
}
