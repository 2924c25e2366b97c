package shop.scenario;

import static java.util.concurrent.CompletableFuture.allOf;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import java.lang.ref.WeakReference;
import java.lang.reflect.InaccessibleObjectException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.Test;

/** The agent changes nothing that a program computes. */
class TransparencyScenarios extends Watched {

    @Test
    void nullArgumentsFailAsTheyDoWithoutIt() {
        CompletableFuture<String> future = completedFuture("value");

        assertThatNullPointerException().isThrownBy(() -> future.thenCompose(null));
        assertThatNullPointerException().isThrownBy(() -> future.thenCombine(null, (a, b) -> a));
        assertThatNullPointerException().isThrownBy(() -> allOf(future, null));
        assertThatNullPointerException().isThrownBy(() -> allOf((CompletableFuture<?>[]) null));
        assertThatThrownBy(future.thenCompose(value -> null)::join).hasCauseInstanceOf(NullPointerException.class);
        assertThat(reports()).isEmpty();
    }

    @Test
    void aNullFutureStillGetsTheJvmsHelpfulMessage() {
        assertThatNullPointerException()
                .isThrownBy(() -> nothing().thenRun(() -> {}))
                .withMessageContaining("the return value of \"shop.scenario.TransparencyScenarios.nothing()\" is null");
    }

    private static CompletableFuture<String> nothing() {
        return null;
    }

    @Test
    void theExceptionIsTheSameObjectAndUntouched() {
        StackTraceElement[] stack = boom.getStackTrace();
        CompletableFuture<Object> future = CompletableFuture.failedFuture(boom);
        assertThat(reports()).containsExactly("unhandled boom");

        assertThat(future.handle((value, thrown) -> thrown).join()).isSameAs(boom);
        assertThat(boom.getStackTrace()).isEqualTo(stack);
        assertThat(boom).hasNoSuppressedExceptions();
    }

    @Test
    void aFutureHasNoExtraDependents() {
        CompletableFuture<String> future = new CompletableFuture<>();
        future.thenRun(() -> {});

        assertThat(future.getNumberOfDependents()).isOne();
        future.complete("value");
    }

    @Test
    void otherStagesPassThroughTheSameCallSites() {
        CompletionStage<Integer> promise = Promise.resolve(20);

        assertThat(promise.thenCompose(value -> completedFuture(value + 1))
                        .thenCombine(completedFuture(2), (a, b) -> a * b)
                        .toCompletableFuture()
                        .join())
                .isEqualTo(42);
    }

    @Test
    void aCompletedChainKeepsNoEarlierValueAlive() {
        CompletableFuture<Object> source = new CompletableFuture<>();
        CompletableFuture<?> end = allOf(source.thenApply(Object::hashCode), source);
        source.complete(new Object());
        WeakReference<Object> value = new WeakReference<>(source.join());
        source = null;

        soon().until(() -> {
            System.gc();
            return value.get() == null;
        });
        assertThat(end).isDone();
    }

    @Test
    void theJdksPackageStaysClosedToTheApplication() {
        assertThatThrownBy(
                        () -> CompletableFuture.class.getDeclaredField("result").setAccessible(true))
                .isInstanceOf(InaccessibleObjectException.class);
    }
}
