package io.promisewatch.interop;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.raise;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMinutes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import io.promisewatch.support.Lines;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CallbacksTest {
    @AutoClose
    private final Rig rig = new Rig();

    private static void parse(String text, Consumer<Integer> callback, Consumer<Throwable> errback) {
        try {
            callback.accept(Integer.parseInt(text));
        } catch (NumberFormatException e) {
            errback.accept(e);
        }
    }

    private static void divide(int dividend, int divisor, BiConsumer<Throwable, Integer> callback) {
        callback.accept(divisor == 0 ? new IOException("by zero") : null, divisor == 0 ? -1 : dividend / divisor);
    }

    @Test
    void theCallbackFulfilsAndTheErrbackRejects() {
        var parse = Callbacks.lift(CallbacksTest::parse);

        assertThat(valueIn(parse.apply("42"))).isEqualTo(42);
        assertThat(reasonOf(parse.apply("x"))).isInstanceOf(NumberFormatException.class);
    }

    @Test
    void theCallbacksMayStandInAnyPositionAndAnswerLater() {
        CompletableFuture<String> api = new CompletableFuture<>();
        BiFunction<String, String, Promise<String>> wrap = Callbacks.lift(
                (before, after, callback, errback) -> api.thenAccept(text -> callback.accept(before + text + after)));
        Promise<String> result = wrap.apply("<", ">");

        assertPending(result);
        api.complete("a");
        assertThat(valueIn(result)).isEqualTo("<a>");
    }

    @Test
    void theFirstAnswerCountsAndALaterFailureIsDiscarded() {
        Promise<String> result = Callbacks.call((callback, errback) -> {
            callback.accept("first");
            callback.accept("second");
            errback.accept(new IOException("late"));
            throw new IOException("thrown");
        });

        assertThat(valueIn(result)).isEqualTo("first");
        assertThat(rig.verdicts()).containsExactlyInAnyOrder("DISCARDED late by call", "DISCARDED thrown by call");
    }

    @Test
    void aThrowOrANullErrorRejects() {
        assertThat(reasonOf(Callbacks.call((callback, errback) -> raise(new IOException("boom")))))
                .hasMessage("boom");
        assertThat(reasonOf(Callbacks.call((callback, errback) -> errback.accept(null))))
                .hasMessage("the API gave null in place of an exception");
    }

    @Test
    void anApiThatNeverAnswersIsStuckAtTheLineOfItsCall() {
        List<Object> kept = new ArrayList<>();
        Promise<String> silent = Callbacks.call((callback, errback) -> kept.add(callback)); // the call
        silent.then(String::length);

        assertThat(rig.after(ofMinutes(1)))
                .extracting(incident -> incident.kind() + " " + Lines.at(incident.site()))
                .containsExactly("STUCK the call");
        assertThat(kept).hasSize(1);
    }

    @Test
    void anAsynchronousChannelCompletesAndFails(@TempDir Path folder) throws Exception {
        AsynchronousFileChannel channel =
                AsynchronousFileChannel.open(Files.writeString(folder.resolve("file"), "hello"));
        Callable<Promise<Integer>> read =
                () -> Callbacks.nio(handler -> channel.read(ByteBuffer.allocate(9), 0, null, handler));
        try (channel) {
            assertThat(read.call().await()).isEqualTo(5);
        }

        assertThatThrownBy(read.call()::await).isInstanceOf(ClosedChannelException.class);
    }

    @Test
    void anErrorFirstCallbackFailsWhateverItsValue() {
        var divide = ErrorFirst.lift(CallbacksTest::divide);
        Function<Integer, Promise<Integer>> half = ErrorFirst.lift((n, callback) -> divide(n, 2, callback));

        assertThat(valueIn(divide.apply(6, 3))).isEqualTo(2);
        assertThat(valueIn(half.apply(8))).isEqualTo(4);
        assertThat(reasonOf(divide.apply(6, 0))).hasMessage("by zero");
        assertThat(valueIn(ErrorFirst.<String>call(callback -> callback.accept(null, null))))
                .isNull();
    }

    @Test
    void aResolverBecomesAnErrorFirstCallback() {
        assertThat(valueIn(Promise.<Integer>create(resolver -> divide(6, 3, ErrorFirst.callback(resolver)))))
                .isEqualTo(2);
        assertThat(reasonOf(Promise.<Integer>create(resolver -> divide(6, 0, ErrorFirst.callback(resolver)))))
                .hasMessage("by zero");
    }

    @Test
    void aBoundCallbackGetsEitherOutcomeAndHandlesTheFailure() {
        List<String> calls = new ArrayList<>();
        Consumer<CompletionStage<String>> notify =
                ErrorFirst.liftCallback((error, value) -> calls.add(error + " " + value));
        notify.accept(Promise.resolve("value"));
        notify.accept(
                CompletableFuture.<String>failedFuture(new IOException("boom")).thenApply(text -> text));

        assertThat(calls).containsExactly("null value", "java.io.IOException: boom null");
        assertThat(rig.verdicts()).isEmpty();
    }

    @Test
    void aBoundCallbackThatThrowsIsReportedAndNotCalledAgain() {
        AtomicInteger calls = new AtomicInteger();
        ErrorFirst.bind(Promise.resolve("value"), (error, value) -> {
            throw new IllegalStateException("call " + calls.incrementAndGet());
        });

        assertThat(rig.verdicts()).containsExactly("UNHANDLED call 1");
    }
}
