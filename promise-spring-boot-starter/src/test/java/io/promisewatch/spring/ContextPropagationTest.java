package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.context.ContextRegistry;
import io.micrometer.observation.NullObservation;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Monitor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

class ContextPropagationTest {
    private final ObservationRegistry observations = ObservationRegistry.create();
    private final ExecutorService thread = Executors.newSingleThreadExecutor();
    private final Monitor monitor = Monitor.builder().enabled(false).build();
    private final Engine pooled = engine(Scheduler.of(thread), ContextRegistry.getInstance());

    @BeforeEach
    void observe() {
        observations.observationConfig().observationHandler(context -> true);
    }

    @AfterEach
    void close() {
        pooled.close();
        monitor.close();
        thread.shutdown();
    }

    @Test
    void aHandlerSeesTheContextOfWhereItWasAttachedBeforeOrAfterItsPromiseSettled() throws Exception {
        Deferred<String> deferred = pooled.defer();
        Promise<String> before = as("ann", () -> deferred.promise().then(value -> state()));
        as("bob", () -> deferred.resolve("go"));
        Promise<String> after = as("cy", () -> deferred.promise().then(value -> state()));

        assertThat(before.await()).isEqualTo("ann ann ann");
        assertThat(after.await()).isEqualTo("cy cy cy");
    }

    @Test
    void asyncWorkSeesItsCallersContext() throws Exception {
        assertThat(as("ann", () -> pooled.async(this::state)).await()).isEqualTo("ann ann ann");
    }

    @Test
    void aHandlerThatThrowsLeavesNothingOfItsUserOnTheThread() throws Exception {
        Promise<Object> failed = as(
                "ann",
                () -> pooled.resolve(1).then(one -> {
                    throw new IOException(state());
                }));

        assertThatThrownBy(failed::await).hasMessage("ann ann ann");
        assertThat(thread.submit(this::state).get()).isEqualTo("null null null");
    }

    @Test
    void whatAHandlerItselfPutsOnTheThreadIsTakenOffAgain() throws Exception {
        pooled.resolve("eve").tap(this::become).await();

        assertThat(thread.submit(this::state).get()).isEqualTo("null null null");
    }

    @Test
    void aHandlerRunDirectlySeesNothingOfTheSettlingThreadWhichGetsItsOwnContextBack() throws Exception {
        try (Engine direct = engine(Scheduler.direct(), ContextRegistry.getInstance())) {
            Deferred<String> deferred = direct.defer();
            Promise<String> anonymous = deferred.promise().then(value -> state());
            Promise<String> anns = as("ann", () -> deferred.promise().then(value -> state()));
            String afterwards = as("bob", () -> {
                deferred.resolve("go");
                return state();
            });

            assertThat(anonymous.await()).isEqualTo("null null null");
            assertThat(anns.await()).isEqualTo("ann ann ann");
            assertThat(afterwards).isEqualTo("bob bob bob");
        }
    }

    @Test
    void anAccessorThatIsRegisteredLaterIsCarriedToo() throws Exception {
        ContextRegistry registry = new ContextRegistry();
        try (Engine engine = engine(Scheduler.of(thread), registry)) {
            engine.resolve(1).then(one -> one).await();
            registry.registerThreadLocalAccessor("tenant", Tenant.CURRENT);
            Tenant.CURRENT.set("acme");

            assertThat(engine.resolve(1).then(one -> Tenant.CURRENT.get()).await())
                    .isEqualTo("acme");
        } finally {
            Tenant.CURRENT.remove();
        }
    }

    @Test
    void anAccessorThatThrowsRejectsThePromiseAndLeavesTheThreadClean() throws Exception {
        Thread test = Thread.currentThread();
        ContextRegistry registry = new ContextRegistry()
                .<String>registerThreadLocalAccessor(
                        "broken",
                        () -> Thread.currentThread().equals(test) ? "set" : null,
                        value -> {
                            throw new IllegalStateException("cannot set");
                        },
                        () -> {});
        try (Engine engine = engine(Scheduler.of(thread), registry)) {
            assertThatThrownBy(as("ann", () -> engine.resolve(1).then(one -> one))::await)
                    .hasMessage("cannot set");
            assertThat(thread.submit(this::state).get()).isEqualTo("null null null");
        }
    }

    private static final class Tenant {
        static final ThreadLocal<String> CURRENT = new ThreadLocal<>();
    }

    private Engine engine(Scheduler scheduler, ContextRegistry registry) {
        return Engine.builder()
                .monitor(monitor)
                .scheduler(scheduler)
                .contextPropagator(new ThreadLocalPropagator(registry, List.of()))
                .build();
    }

    private Observation.Scope become(String user) {
        MDC.put("user", user);
        SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, ""));
        return Observation.start(user, observations).openScope();
    }

    private <T> T as(String user, Callable<T> work) throws Exception {
        try (Observation.Scope scope = become(user)) {
            return work.call();
        } finally {
            MDC.clear();
            SecurityContextHolder.clearContext();
        }
    }

    /** Returns whose MDC, authentication and observation the thread has. */
    private String state() {
        Authentication authentication = SecurityContextHolder.getContext().getAuthentication();
        Observation observation = observations.getCurrentObservation();
        boolean observed = observation != null && !(observation instanceof NullObservation);
        return MDC.get("user") + " " + (authentication == null ? null : authentication.getName()) + " "
                + (observed ? observation.getContext().getName() : null);
    }
}
