package shop.scenario;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import io.promisewatch.monitor.trace.Frame;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;

/** With {@code promisewatch.attach-traces}, a failure that the application handles prints its trace in any logger. */
class AttachedTraceScenarios extends WithPools {

    private static String printed(Throwable thrown) {
        StringWriter text = new StringWriter();
        thrown.printStackTrace(new PrintWriter(text));
        return text.toString();
    }

    private static List<String> attached(Throwable thrown) {
        return Arrays.stream(thrown.getSuppressed())
                .flatMap(trace -> Arrays.stream(trace.getStackTrace()))
                .map(at -> comment(
                        new Frame(at.getClassName(), at.getMethodName(), at.getFileName(), at.getLineNumber(), true)))
                .toList();
    }

    @Test
    void whatGetJoinAndAHandlerReceiveHasTheChainsLines() {
        watch(builder -> builder.attachTraces(true));
        Future<?> task = pool(1).submit(() -> fail("task")); // submitted
        CompletableFuture<String> first = completedFuture("").thenApply(String::strip); // first
        CompletableFuture<String> second = first.thenApply(unused -> fail("step")); // second

        assertThatThrownBy(task::get).satisfies(thrown -> {
            assertThat(attached(thrown.getCause())).containsExactly("submitted");
            assertThat(printed(thrown)).contains("from execution context");
        });
        assertThatThrownBy(second::join)
                .satisfies(thrown -> assertThat(attached(thrown.getCause())).containsExactly("second", "first"));
        assertThat(second.handle((value, thrown) -> attached(thrown.getCause())).join())
                .containsExactly("second", "first");
    }

    @Test
    void nothingPilesUpOnASharedExceptionAndItShowsNoOtherChainsLines() {
        watch(builder -> builder.attachTraces(true));
        for (int i = 0; i < 100; i++) {
            failWithBoom().exceptionally(thrown -> "handled");
        }
        assertThat(attached(boom)).containsExactly("one chain");

        Promise.attempt(() -> {
                    throw boom;
                })
                .orElse("handled");
        assertThat(boom.getSuppressed()).hasSize(1);
        assertThat(attached(boom)).isEmpty();
    }

    private CompletableFuture<String> failWithBoom() {
        return CompletableFuture.failedFuture(boom); // one chain
    }
}
