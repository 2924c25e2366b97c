package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.test.PromiseWatchExtension;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** With promise-test, a future's failure fails the test that dropped it. */
class ExtensionScenarios {

    @Test
    void onlyTheTestThatDropsAFailureFails() {
        TestExecutionSummary summary = Scenarios.run(List.of(UsersTests.class.getName()));

        assertThat(summary.getTestsSucceededCount()).isOne();
        assertThat(summary.getFailures()).singleElement().satisfies(failure -> {
            assertThat(failure.getTestIdentifier().getDisplayName()).isEqualTo("drops()");
            assertThat(failure.getException()).hasMessageContainingAll("dropped", "UsersTests.drops");
        });
    }

    @ExtendWith(PromiseWatchExtension.class)
    static class UsersTests {
        @Test
        void drops() {
            Watched.failed("dropped");
        }

        @Test
        void handles() {
            Watched.failed("handled").exceptionally(thrown -> null);
        }
    }
}
