package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.same;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.spy;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.mockito.ArgumentCaptor;

/** Ordinary Mockito checks on stages and exceptions. */
@SuppressWarnings("DirectInvocationOnMock") // these calls are the code under test
final class MockedFutures implements Topic {
    interface Prices {
        CompletableFuture<String> find(String sku);
    }

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        Function<String, CompletionStage<String>> next = text -> completedFuture(text);
        Function<Throwable, CompletionStage<String>> fallback = thrown -> completedFuture("other");
        Function<String, String> plain = text -> text;
        BiConsumer<String, Throwable> callback = (value, thrown) -> {};

        seen.passes("a mock gets the function of thenCompose", () -> {
            CompletableFuture<String> future = mock();
            future.thenCompose(next);
            verify(future).thenCompose(same(next));
            verifyNoMoreInteractions(future);
        });
        seen.passes("a mock gets plain handlers", () -> {
            CompletableFuture<String> future = mock();
            future.thenApply(plain);
            future.whenComplete(callback);
            verify(future).thenApply(same(plain));
            verify(future).whenComplete(same(callback));
            verifyNoMoreInteractions(future);
        });
        seen.passes("a mocked stage gets its fallback", () -> {
            CompletionStage<String> stage = mock();
            stage.exceptionallyCompose(fallback);
            verify(stage).exceptionallyCompose(fallback);
            verifyNoMoreInteractions(stage);
        });
        seen.value("a captor gets the function", () -> {
            CompletionStage<String> stage = mock();
            ArgumentCaptor<Function<String, CompletionStage<String>>> captor = ArgumentCaptor.captor();
            stage.thenComposeAsync(next);
            verify(stage).thenComposeAsync(captor.capture());
            return captor.getValue() == next;
        });
        seen.value("a stub matches by its function", () -> {
            CompletableFuture<String> future = mock();
            when(future.thenCompose(next)).thenReturn(completedFuture("stubbed"));
            return future.thenCompose(next).join();
        });
        seen.value("a stub that returns its own mock", () -> {
            CompletableFuture<String> future = mock();
            when(future.exceptionally(any())).thenReturn(future);
            when(future.join()).thenReturn("stubbed");
            return future.exceptionally(thrown -> "other").join() + calls(future);
        });
        seen.value("a spy with a value", () -> {
            CompletableFuture<String> future = spy(new CompletableFuture<>());
            CompletableFuture<String> result = future.thenCompose(next);
            future.complete("value");
            verify(future).thenCompose(same(next));
            return result.join() + calls(future);
        });
        seen.value("a spy with a failure", () -> {
            CompletableFuture<String> future = spy(new CompletableFuture<>());
            CompletableFuture<String> result = future.exceptionally(thrown -> "other");
            future.completeExceptionally(new Refused("spied"));
            return result.join() + calls(future);
        });
        seen.passes("a mock that a service returns is not touched", () -> {
            CompletableFuture<String> future = mock();
            Prices prices = mock();
            when(prices.find("sku")).thenReturn(future);
            prices.find("sku");
            verifyNoInteractions(future);
        });
        seen.value("a mocked stage as the result of a compose", () -> {
            CompletionStage<String> stage = mock();
            when(stage.toCompletableFuture()).thenReturn(completedFuture("inner"));
            return completedFuture(1).thenCompose(value -> stage).join() + calls(stage);
        });
        seen.value("a mocked function", () -> {
            Function<String, CompletionStage<String>> function = mock();
            when(function.apply("key")).thenReturn(completedFuture("value"));
            return completedFuture("key").thenCompose(function).join() + calls(function);
        });
        seen.passes("a mocked exception that has a handler is not touched", () -> {
            RuntimeException exception = mock();
            CompletableFuture<String> future = new CompletableFuture<>();
            future.exceptionally(thrown -> "other");
            future.completeExceptionally(exception);
            verifyNoInteractions(exception);
        });
    }

    static List<String> calls(Object mock) {
        return mockingDetails(mock).getInvocations().stream()
                .map(call -> call.getMethod().getName())
                .toList();
    }
}
