package io.promisewatch;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.support.Rig;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CreatingTest {
    @AutoClose
    final Rig rig = new Rig();

    final IOException failure = new IOException("down");

    @Test
    void resolveKeepsAnyValueAsItIs() {
        Promise<String> inner = Promise.resolve("inner");
        assertThat(valueIn(Promise.resolve((String) null))).isNull();
        assertThat((Object) valueIn(Promise.resolve(inner))).isSameAs(inner);
        assertThat((Object) valueIn(Promise.resolve(1).then(one -> inner))).isSameAs(inner);
        assertThat(valueIn(Promise.resolve(failure))).isSameAs(failure);
    }

    @Test
    void whenReturnsAPromiseAsItIs() {
        Promise<String> promise = Promise.resolve("a");
        assertThat((Object) Promise.when(promise)).isSameAs(promise);
    }

    @Test
    void whenUnwrapsTheCompletionExceptionOfAForeignStage() {
        CompletableFuture<String> future = new CompletableFuture<>();
        Promise<String> promise = Promise.when(future.thenApply(String::trim));
        assertPending(promise);
        future.completeExceptionally(failure);
        assertThat(reasonOf(promise)).isSameAs(failure);
    }

    @Test
    void whenTakesOnlyTheFirstOutcomeOfAStageThatGivesSeveral() {
        Promise<String> promise = Promise.when(stage(callback -> {
            callback.accept("first", null);
            callback.accept(null, failure);
            callback.accept("third", null);
            throw new IllegalStateException("and then it throws");
        }));
        assertThat(valueIn(promise)).isEqualTo("first");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void whenRejectsIfTheStageThrows() {
        Promise<String> promise = Promise.when(stage(callback -> {
            throw new IllegalStateException("broken");
        }));
        assertThat(reasonOf(promise)).hasMessage("broken");
    }

    @Test
    void createRunsAtOnceAndAThrowRejects() {
        assertThat(valueIn(Promise.<String>create(resolver -> resolver.resolve("now"))))
                .isEqualTo("now");
        assertThat(reasonOf(Promise.create(resolver -> raise(failure)))).isSameAs(failure);
    }

    @Test
    void whatAStarterThrowsAfterItHasResolvedIsListedAsDiscarded() {
        Promise<String> promise = Promise.create(resolver -> {
            resolver.resolve("done");
            throw failure;
        });
        assertThat(valueIn(promise)).isEqualTo("done");
        assertThat(rig.verdicts()).containsExactly("DISCARDED down by create");
    }

    @Test
    void theFirstCallOfAResolverWins() {
        Deferred<String> deferred = Promise.defer();
        Deferred<String> followed = Promise.defer();
        assertThat(deferred.resolver().follow(followed.promise())).isTrue();
        assertThat(deferred.resolve("late")).isFalse();
        assertThat(deferred.reject(failure)).isFalse();
        assertThat(deferred.follow(Promise.resolve("late"))).isFalse();
        assertPending(deferred.promise());
        assertThat(followed.resolve("followed")).isTrue();
        assertThat(valueIn(deferred.promise())).isEqualTo("followed");
        assertThat(rig.verdicts()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 50})
    void aCycleOfAnyLengthRejectsAllItsPromises(int length) {
        List<Deferred<String>> ring =
                Stream.generate(Promise::<String>defer).limit(length).toList();
        for (int i = 0; i < length; i++) {
            ring.get(i).follow(ring.get((i + 1) % length).promise());
        }
        assertThat(ring)
                .allSatisfy(deferred ->
                        assertThat(reasonOf(deferred.promise())).hasMessage("a promise cannot follow itself"));
        assertThat(rig.afterGrace()).hasSize(1);
    }

    @Test
    void aHandlerThatReturnsItsOwnPromiseRejectsIt() {
        Deferred<String> start = Promise.defer();
        AtomicReference<Promise<String>> self = new AtomicReference<>();
        self.set(start.promise().flatMap(value -> self.get()));
        start.resolve("go");
        assertThat(reasonOf(self.get())).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void attemptRunsAtOnceAndNeverThrows() {
        assertThat(valueIn(Promise.attempt(() -> "a"))).isEqualTo("a");
        assertThat(reasonOf(Promise.attempt(() -> raise(failure)))).isSameAs(failure);
        assertThat(valueIn(Promise.flatAttempt(() -> CompletableFuture.completedFuture("b"))))
                .isEqualTo("b");
        assertThat(reasonOf(Promise.flatAttempt(() -> null))).hasMessageContaining("returned null");
    }

    @Test
    void attemptWaitsForArgumentsThatAreStages() {
        CompletableFuture<Integer> times = new CompletableFuture<>();
        Promise<String> one = Promise.attempt(times, "a"::repeat);
        Promise<String> two = Promise.attempt(Promise.resolve("b"), times, String::repeat);
        Promise<String> flatOne = Promise.flatAttempt(times, n -> Promise.resolve("c".repeat(n)));
        Promise<String> flatTwo = Promise.flatAttempt(one, two, (a, b) -> Promise.resolve(a + b));
        assertPending(flatTwo);
        times.complete(2);
        assertThat(List.of(valueIn(flatOne), valueIn(flatTwo))).containsExactly("cc", "aabb");
    }

    @Test
    void asyncRunsOnAnotherThreadWhichIsADaemon() throws Exception {
        Thread thread = Promise.async(Thread::currentThread).await();
        assertThat(thread.getName()).startsWith("promisewatch-async-");
        assertThat(thread.isDaemon()).isTrue();
        assertThatThrownBy(Promise.async(() -> raise(failure))::await).isSameAs(failure);
    }

    @Test
    void asyncTasksThatBlockDoNotHoldEachOtherUp() throws Exception {
        CyclicBarrier together = new CyclicBarrier(40);
        List<Promise<Integer>> tasks =
                Stream.generate(() -> Promise.async(together::await)).limit(40).toList();
        assertThat(Promises.all(tasks).await()).hasSize(40).doesNotHaveDuplicates();
    }

    @Test
    void aPromiseIsNoFutureAndItsFutureCannotSettleIt() {
        Deferred<String> deferred = Promise.defer();
        assertThat(Future.class.isInstance(deferred.promise())).isFalse();
        deferred.promise().toCompletableFuture().cancel(true);
        deferred.promise().toCompletableFuture().complete("forged");
        assertPending(deferred.promise());
    }

    @SuppressWarnings({"unchecked", "ReturnValueIgnored"})
    private static CompletionStage<String> stage(Consumer<BiConsumer<String, Throwable>> behaviour) {
        return (CompletionStage<String>) Proxy.newProxyInstance(
                CreatingTest.class.getClassLoader(), new Class<?>[] {CompletionStage.class}, (proxy, method, args) -> {
                    behaviour.accept(((BiFunction<String, Throwable, ?>) args[0])::apply);
                    return null;
                });
    }

    @Test
    void runAsyncTakesWorkWithoutAResult() throws Exception {
        List<String> done = new ArrayList<>(List.of("old"));
        assertThat(Promise.runAsync(done::clear).await()).isNull();
        assertThat(done).isEmpty();
    }
}
