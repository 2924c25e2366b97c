package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import shop.scenario.StageCall.Kind;

/** Every stage method, with inputs that complete before and after the call. */
class StageMethodScenarios extends Watched {
    private final CompletableFuture<Object> a = new CompletableFuture<>();
    private final CompletableFuture<Object> b = new CompletableFuture<>();

    static Stream<Arguments> all() {
        return cross(call -> true);
    }

    static Stream<Arguments> withBody() {
        return cross(StageCall::hasBody);
    }

    static Stream<Arguments> withTwoInputs() {
        return cross(StageCall::hasTwoInputs);
    }

    private static Stream<Arguments> cross(Predicate<StageCall> which) {
        return StageCall.ALL.stream()
                .filter(which)
                .flatMap(call -> Stream.of(arguments(call, true), arguments(call, false)));
    }

    static Stream<Method> stageMethods() {
        return Arrays.stream(CompletionStage.class.getMethods()).filter(method -> method.getParameterCount() > 0);
    }

    @Test
    void theTableHasEveryMethodOfTheInterface() {
        assertThat(StageCall.ALL.stream().filter(StageCall::hasBody).map(StageCall::name))
                .containsExactlyInAnyOrderElementsOf(
                        stageMethods().map(Method::getName).toList());
    }

    @ParameterizedTest
    @MethodSource("all")
    void aDroppedResultIsReportedOnceUnlessTheMethodHandledTheFailure(StageCall call, boolean before) {
        withFailedInput(call, before, a, b);

        assertThat(reports()).isEqualTo(call.kind() == Kind.HANDLES ? List.of() : List.of("unhandled boom"));
    }

    @ParameterizedTest
    @MethodSource("all")
    void aHandlerOnTheResultSilencesIt(StageCall call, boolean before) {
        withFailedInput(call, before, a, b).exceptionally(thrown -> null);

        assertThat(reports()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("all")
    void aHandlerOnAnotherBranchSilencesIt(StageCall call, boolean before) {
        a.thenApply(value -> value).handle((value, thrown) -> null);
        withFailedInput(call, before, a, b);

        assertThat(reports()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("withTwoInputs")
    void theSecondInputsFailureIsReportedAndRetractedToo(StageCall call, boolean before) {
        CompletionStage<?> result = withFailedInput(call, before, b, a);
        assertThat(reports()).containsExactly("unhandled boom");

        result.exceptionally(thrown -> null);
        assertThat(reports()).containsExactly("unhandled boom, handled");
    }

    @ParameterizedTest
    @MethodSource("withTwoInputs")
    void theFailureThatIsNotPassedOnIsDiscarded(StageCall call, boolean before) {
        CompletionStage<?> result = run(call, before, () -> "value", () -> {
            a.completeExceptionally(boom);
            b.completeExceptionally(new IllegalStateException("second"));
        });
        result.exceptionally(thrown -> null);

        assertThat(reports()).containsExactly("discarded second by " + call.name());
    }

    @ParameterizedTest
    @MethodSource("withBody")
    void whatTheFunctionThrowsIsReportedAtItsStep(StageCall call, boolean before) {
        run(call, before, () -> fail("thrown"), () -> {
            boolean unused = call.kind() == Kind.HANDLES ? a.completeExceptionally(boom) : a.complete("a");
            b.complete("b");
        });

        assertThat(reports()).containsExactly("unhandled thrown");
        assertThat(incident().trace().get(1).operation()).isEqualTo(call.name());
    }

    @ParameterizedTest
    @MethodSource("stageMethods")
    void aLibraryThatCallsTheMethodAnswersForTheFailure(Method method) throws ReflectiveOperationException {
        Object[] arguments =
                Arrays.stream(method.getParameterTypes()).map(this::argument).toArray();
        b.completeExceptionally(boom);
        method.invoke(method.getParameterTypes()[0] == CompletionStage.class ? a : b, arguments);
        a.completeExceptionally(boom);
        if (method.getParameterTypes()[0] != CompletionStage.class) {
            method.invoke(a, arguments);
        }

        assertThat(reports()).isEmpty();
    }

    private Object argument(Class<?> type) {
        if (type == CompletionStage.class) {
            return b;
        }
        return type == Executor.class
                ? (Executor) Runnable::run
                : Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {type},
                        (proxy, method, arguments) -> CompletableFuture.completedFuture(null));
    }

    private CompletionStage<?> withFailedInput(
            StageCall call, boolean before, CompletableFuture<?> failing, CompletableFuture<Object> other) {
        return run(call, before, () -> "value", () -> {
            failing.completeExceptionally(boom);
            if (call.kind() == Kind.BOTH) {
                other.complete("other");
            }
        });
    }

    private CompletionStage<?> run(StageCall call, boolean before, StageCall.Body body, Runnable completion) {
        if (before) {
            completion.run();
        }
        CompletionStage<?> result = call.call().on(a, b, body);
        if (!before) {
            completion.run();
        }
        return result;
    }
}
