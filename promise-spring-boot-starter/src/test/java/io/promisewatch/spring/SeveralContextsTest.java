package io.promisewatch.spring;

import static io.promisewatch.spring.Contexts.RUNNER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.Problem;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import orders.OrderController;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;

class SeveralContextsTest {

    @Test
    void contextsThatCloseInAnyOrderLoseAndMixNoReports() {
        try (ConfigurableApplicationContext first = open();
                ConfigurableApplicationContext second = open();
                ConfigurableApplicationContext third = open()) {
            Deferred<String> early = first.getBean(Engine.class).defer();
            early.promise().tap(OrderController::dropFailure);
            second.close();
            early.resolve("of the first");
            OrderController.dropFailure("of the third");

            assertThat(messages(third, 1)).containsExactly("of the third");
            assertThat(messages(first, 1)).containsExactly("of the first");

            third.close();
            Promise.reject(new IOException("of the first again"));
            assertThat(messages(first, 2)).containsExactlyInAnyOrder("of the first", "of the first again");
        }
    }

    @Test
    void closedContextsLeaveNoThread() {
        for (int i = 0; i < 3; i++) {
            RUNNER.withBean(IncidentListener.class, () -> incident -> {}).run(context -> {
                Promise.async(() -> 1).delay(Duration.ofMillis(1)).await();
                Promise.resolve(1).delay(Duration.ofHours(1));
                OrderController.dropFailure("dropped");
                Contexts.problems(context, 1);
                assertThat(ourThreads()).isNotEmpty();
            });
        }

        await().atMost(Duration.ofSeconds(30))
                .untilAsserted(() -> assertThat(ourThreads()).isEmpty());
    }

    @DirtiesContext
    @ContextConfiguration(classes = PromiseWatchAutoConfiguration.class)
    static class SpringTest {}

    @Test
    void aSpringTestGetsTheEngineOfItsCachedContextThoughAnotherStartedLater() throws Exception {
        TestContextManager manager = new TestContextManager(SpringTest.class);
        Engine cached = manager.getTestContext().getApplicationContext().getBean(Engine.class);
        try (ConfigurableApplicationContext later = open()) {
            manager.prepareTestInstance(new SpringTest());
            assertThat(Engine.current()).isSameAs(cached);

            manager.afterTestClass();
            assertThat(Engine.current()).isSameAs(later.getBean(Engine.class));
        }
    }

    private static ConfigurableApplicationContext open() {
        return new AnnotationConfigApplicationContext(PromiseWatchAutoConfiguration.class);
    }

    private static List<String> messages(ApplicationContext context, int rejections) {
        return Contexts.problems(context, rejections).stream()
                .map(Problem::message)
                .toList();
    }

    private static List<String> ourThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("promisewatch"))
                .toList();
    }
}
