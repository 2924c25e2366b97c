package io.promisewatch;

import static io.promisewatch.support.Eventually.eventually;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ContextPropagationTest {
    private static final ThreadLocal<String> USER = new ThreadLocal<>();

    @AutoClose
    final Rig rig = new Rig(
            builder -> {},
            builder -> builder.scheduler(Scheduler.pool(1)).contextPropagator(() -> new User(USER.get())));

    record User(String name) implements ContextPropagator.Captured {
        @Override
        public AutoCloseable restore() {
            if ("unrestorable".equals(name)) {
                throw new IllegalStateException("cannot restore");
            }
            String own = USER.get();
            USER.set(name);
            return () -> USER.set(own);
        }

        @Override
        public RequestContext describe() {
            return new RequestContext("GET", "/orders/{id}", "4bf9", Map.of("user", name));
        }
    }

    @AfterEach
    void signOut() {
        USER.remove();
    }

    @Test
    void aHandlerSeesTheContextFromWhereItWasAttachedBeforeOrAfterThePromiseSettles() throws Exception {
        Deferred<Integer> source = Promise.defer();
        USER.set("before");
        Promise<String> before = source.promise().then(value -> USER.get());
        USER.set("settler");
        source.resolve(1);
        USER.set("after");
        Promise<String> after = source.promise().then(value -> USER.get());
        assertThat(Promises.all(List.of(before, after)).await()).containsExactly("before", "after");
    }

    @Test
    void everyKindOfHandlerSeesIt() throws Exception {
        Deferred<String> source = Promise.defer();
        Deferred<String> inProgress = Promise.defer();
        Promise<String> promise = source.promise();
        USER.set("a");
        promise.progress(String.class, update -> inProgress.resolve(USER.get()));
        List<Promise<String>> seen = List.of(
                inProgress.promise(),
                Promise.async(USER::get),
                promise.thenApplyAsync(value -> USER.get(), ForkJoinPool.commonPool()),
                promise.thenCombine(promise, (x, y) -> USER.get()),
                promise.flatMap(value -> Promise.async(USER::get)),
                Promises.map(List.of(promise), value -> USER.get()).then(list -> list.get(0)),
                Promises.reduce(List.of(promise, promise), (x, y) -> USER.get()));
        USER.set("b");
        source.progress("half");
        source.resolve("go");
        assertThat(Promises.all(seen).await()).containsOnly("a");
    }

    @Test
    void theNextUserSeesNothingOfOneWhoseHandlerThrew() throws Exception {
        USER.set("a");
        Promise<String> failing = Promise.resolve(1).then(one -> raise(new IOException()));
        USER.remove();
        assertThat(failing.otherwise(reason -> USER.get()).await()).isNull();
        try (Rig bare = new Rig(builder -> {}, builder -> builder.contextPropagator(() -> new User("a")))) {
            bare.engine.resolve(1).then(one -> raise(new IOException())).orElse("");
            assertThat(USER.get()).isNull();
        }
    }

    @Test
    void aContextThatCannotBeRestoredRejectsThePromise() {
        USER.set("unrestorable");
        assertThatThrownBy(Promise.resolve(1).then(one -> "ran")::await).hasMessage("cannot restore");
    }

    @Test
    void anIncidentAndItsLogLineCarryTheContext() {
        USER.set("a");
        Promise<String> failing = Promise.resolve(1).then(one -> raise(new IOException()));
        eventually(() -> reasonOf(failing));
        assertThat(rig.onlyIncident().context()).isEqualTo(new User("a").describe());
        assertThat(rig.log.records().get(0)).endsWith("\ncontext: GET /orders/{id} traceId=4bf9 user=a");
    }

    @Test
    void aStuckPromiseHasTheContextInWhichItWasMade() {
        USER.set("maker");
        Deferred<String> source = rig.keep(Promise.defer());
        USER.set("waiter");
        source.promise().then(String::trim);
        assertThat(rig.after(ofMinutes(1))).extracting(Incident::context).containsExactly(new User("maker").describe());
    }
}
