package io.promisewatch.spring;

import static io.promisewatch.spring.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.ContextPropagator;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.MessageSanitizer;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Problem;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import javax.management.ObjectName;
import orders.OrderController;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;

class AutoConfigurationTest {

    @Test
    void theStaticFactoriesUseTheContextsEngineUntilItCloses() {
        AtomicReference<Engine> engine = new AtomicReference<>();
        RUNNER.run(context -> {
            engine.set(context.getBean(Engine.class));
            assertThat(Engine.current()).isSameAs(engine.get());
            assertThat(Monitor.getDefault()).isSameAs(context.getBean(Monitor.class));
        });

        assertThat(Engine.current()).isNotSameAs(engine.get());
    }

    @Test
    void theApplicationsMonitorSchedulerAndPropagatorAreUsed() {
        AtomicInteger captures = new AtomicInteger();
        ContextPropagator counting = () -> {
            captures.incrementAndGet();
            return () -> () -> {};
        };
        RUNNER.withBean("mine", Monitor.class, () -> Monitor.builder().build())
                .withBean(Scheduler.class, Scheduler::direct)
                .withBean(ContextPropagator.class, () -> counting)
                .run(context -> {
                    assertThat(context).hasSingleBean(Monitor.class).hasSingleBean(ContextPropagator.class);
                    assertThat(Engine.current().monitor()).isSameAs(context.getBean("mine"));
                    assertThat(Promise.resolve(1)
                                    .then(one -> Thread.currentThread())
                                    .await())
                            .isSameAs(Thread.currentThread());
                    assertThat(captures).hasPositiveValue();
                });
    }

    @Test
    void theApplicationsEngineIsInstalled() {
        RUNNER.withBean("mine", Engine.class, () -> Engine.builder().build())
                .run(context -> assertThat(Engine.current()).isSameAs(context.getBean("mine")));
    }

    @Test
    void aSanitizerBeanSeesEachMessage() {
        RUNNER.withBean(MessageSanitizer.class, () -> (exception, message) -> message.replaceAll("\\d", "#"))
                .run(context -> {
                    OrderController.dropFailure("card 4242 declined");
                    assertThat(Contexts.problems(context, 1))
                            .extracting(Problem::message)
                            .containsExactly("card #### declined");
                });
    }

    static final class Journal implements IncidentListener, AutoCloseable {
        final List<String> entries = new CopyOnWriteArrayList<>();

        Journal(Monitor needed) {
            entries.add("enabled " + needed.isEnabled());
        }

        @Override
        public void reported(Incident incident) {
            entries.add(String.valueOf(incident.message()));
        }

        @Override
        public void close() {
            entries.add("closed");
        }
    }

    static final class Careless implements AutoCloseable {
        Careless() {
            Promise.reject(new IOException("in the constructor"));
        }

        @Override
        public void close() {
            Promise.reject(new IOException("while closing"));
        }
    }

    @Test
    void aListenerBeanHearsOfFailuresFromTheFirstConstructorToTheLastDestroyMethod() {
        AtomicReference<Journal> journal = new AtomicReference<>();
        RUNNER.withBean(Careless.class)
                .withBean(Journal.class)
                .withPropertyValues("promisewatch.monitor.grace=1h")
                .run(context -> journal.set(context.getBean(Journal.class)));

        assertThat(journal.get().entries)
                .containsExactlyInAnyOrder("enabled true", "in the constructor", "while closing", "closed")
                .endsWith("closed");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aContextThatFailsToStartStillReportsAndGivesTheEngineBack(CapturedOutput log) {
        Engine before = Engine.current();
        RUNNER.withBean(Careless.class)
                .withBean(String.class, () -> {
                    throw new IllegalStateException("broken bean");
                })
                .run(context -> assertThat(context).hasFailed());

        assertThat(log.getOut()).containsPattern("Lost rejection \\[\\d] java.io.IOException: in the constructor");
        assertThat(Engine.current()).isSameAs(before);
    }

    static class Reports {
        @Async
        CompletableFuture<String> thread() {
            return CompletableFuture.completedFuture(Thread.currentThread().getName());
        }
    }

    @EnableAsync
    @Import(Reports.class)
    @Configuration(proxyBeanMethods = false)
    static class WithAsync {}

    @Test
    void bootsTaskExecutorStaysAsItWas() {
        RUNNER.withConfiguration(AutoConfigurations.of(TaskExecutionAutoConfiguration.class))
                .withUserConfiguration(WithAsync.class)
                .run(context -> {
                    assertThat(context).getBean(Executor.class).isInstanceOf(ThreadPoolTaskExecutor.class);
                    assertThat(context.getBean(Reports.class).thread().get()).isEqualTo("task-1");
                });
    }

    @Test
    void theApplicationsAsyncConfigurerStaysAsItWas() {
        AsyncConfigurer own = new AsyncConfigurer() {
            @Override
            public Executor getAsyncExecutor() {
                return task -> new Thread(task, "own").start();
            }
        };
        RUNNER.withBean(AsyncConfigurer.class, () -> own)
                .withUserConfiguration(WithAsync.class)
                .run(context -> {
                    assertThat(context).hasSingleBean(AsyncConfigurer.class).doesNotHaveBean(Executor.class);
                    assertThat(context.getBean(Reports.class).thread().get()).isEqualTo("own");
                });
    }

    @Test
    void theEndpointAnswersOverJmxWithoutAWebServer() throws Exception {
        try (Server server = Server.start(
                WebApplicationType.NONE,
                "spring.jmx.enabled=true",
                "management.endpoints.jmx.exposure.include=promises")) {
            OrderController.dropFailure("over JMX");
            Contexts.problems(server.context(), 1);
            ObjectName name = new ObjectName("org.springframework.boot:type=Endpoint,name=Promises");

            assertThat(ManagementFactory.getPlatformMBeanServer()
                            .invoke(name, "problems", new Object[4], new String[0]))
                    .asString()
                    .contains("message=over JMX");
        }
    }
}
