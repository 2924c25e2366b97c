package io.promisewatch.interop;

import static io.promisewatch.support.Outcome.assertPending;
import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class FunctionsTest {
    @AutoClose
    private final Rig rig = new Rig();

    @Test
    void aLiftedFunctionWaitsForItsArguments() {
        var repeat = Functions.lift((String text, Integer times) -> text.repeat(times));
        Deferred<String> text = Promise.defer();
        Promise<String> result = repeat.apply(text.promise(), CompletableFuture.completedFuture(2));

        assertPending(result);
        text.resolve("ab");
        assertThat(valueIn(result)).isEqualTo("abab");
    }

    @Test
    void aFailedArgumentOrAThrowRejects() {
        IOException failure = new IOException("boom");
        Function<CompletionStage<String>, Promise<Integer>> parse = Functions.lift(text -> Integer.parseInt(text));

        assertThat(reasonOf(parse.apply(Promise.reject(failure)))).isSameAs(failure);
        assertThat(reasonOf(parse.apply(Promise.resolve("x")))).isInstanceOf(NumberFormatException.class);
    }

    @Test
    void composedFunctionsRunFromLeftToRightEachAwaited() {
        var plain = Functions.compose((String text) -> text.length(), length -> length * 2);
        var slow = Functions.flatCompose(
                (Integer n) -> Promise.resolve(n + 1).delay(ofSeconds(1)),
                n -> CompletableFuture.completedFuture("#" + n));
        Promise<String> result = plain.andThen(slow).apply(Promise.resolve("abc"));

        assertPending(result);
        rig.clock.advance(ofSeconds(1));
        assertThat(valueIn(result)).isEqualTo("#7");
    }

    @Test
    void aNullThrowsAtTheCall() {
        assertThatNullPointerException()
                .isThrownBy(() -> Functions.compose(value -> value, null))
                .withMessage("second is null");
        assertThatNullPointerException()
                .isThrownBy(() -> Functions.lift(value -> value).apply(null))
                .withMessage("argument is null");
    }
}
