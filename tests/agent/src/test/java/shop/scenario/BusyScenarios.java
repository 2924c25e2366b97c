package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

/** Steps that have run so often on ready values that they get a tag only when they fail. */
class BusyScenarios extends Watched {
    private static final int OFTEN = 30_000;

    private static CompletableFuture<Integer> price(int count) {
        return CompletableFuture.completedFuture(count).thenApply(n -> 100 / n).thenApply(n -> n + 1);
    }

    private static void bill(int count) {
        price(count).thenApply(String::valueOf); // bills
    }

    private static void audit(int count) {
        CompletableFuture.completedFuture(count).whenComplete((n, thrown) -> check(n)); // audits
    }

    private static void check(int count) {
        if (count == 0) {
            throw new IllegalStateException("empty");
        }
    }

    @Test
    void aFailureInABusyStepIsStillReportedAtTheLineThatDropsIt() {
        for (int i = 1; i < OFTEN; i++) {
            bill(i);
            audit(i);
        }
        bill(0);
        audit(0);

        assertThat(droppedLines()).containsExactly("bills", "audits");
    }

    @Test
    void oneThatIsHandledStaysSilent() {
        for (int i = OFTEN; i >= 0; i--) {
            price(i).exceptionally(thrown -> 0);
        }

        assertThat(reports()).isEmpty();
    }
}
