package io.promisewatch;

import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.MonitorBuilder;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Calls every public method with each of its arguments bad in turn. */
class ArgumentsTest {
    @AutoClose
    final Rig rig = new Rig();

    @TestFactory
    Stream<DynamicTest> aBadArgumentThrowsAtTheCallAndIsNamed() {
        List<DynamicTest> tests = new ArrayList<>();
        Map<Class<?>, Object> receivers = Map.of(
                Promise.class,
                Promise.defer().promise(),
                Promises.class,
                "static",
                Resolver.class,
                Promise.defer(),
                Engine.class,
                rig.engine,
                EngineBuilder.class,
                Engine.builder(),
                Scheduler.class,
                "static",
                Monitor.class,
                rig.monitor,
                MonitorBuilder.class,
                Monitor.builder());
        receivers.forEach((type, receiver) -> Arrays.stream(type.getMethods())
                .filter(method -> method.getDeclaringClass().getName().startsWith("io.promisewatch"))
                .forEach(method -> addCases(tests, receiver, method)));
        assertThat(tests).hasSizeGreaterThan(300);
        return tests.stream();
    }

    private static void addCases(List<DynamicTest> tests, Object receiver, Method method) {
        for (int i = 0; i < method.getParameterCount(); i++) {
            Parameter parameter = method.getParameters()[i];
            Class<?> type = parameter.getType();
            if (type == Duration.class || type == int.class) {
                Object negative = type == int.class ? Integer.valueOf(-1) : ofMillis(-1);
                tests.add(test(receiver, method, i, negative, IllegalArgumentException.class));
            }
            if (!type.isPrimitive()
                    && !parameter.getAnnotatedType().isAnnotationPresent(Nullable.class)
                    && !List.of("value", "seed").contains(parameter.getName())) {
                tests.add(test(receiver, method, i, null, NullPointerException.class));
            }
        }
    }

    private static DynamicTest test(Object receiver, Method method, int index, Object bad, Class<?> expected) {
        String name = method.getParameters()[index].getName();
        return DynamicTest.dynamicTest(method.getName() + " with " + name + " = " + bad, () -> {
            Object[] arguments = IntStream.range(0, method.getParameterCount())
                    .mapToObj(i -> i == index ? bad : good(method.getParameterTypes()[i]))
                    .toArray();
            assertThatThrownBy(() -> method.invoke(receiver, arguments))
                    .as(method.toString())
                    .cause()
                    .isInstanceOf(expected)
                    .hasMessageStartingWith(name + " is ");
        });
    }

    private static Object good(Class<?> type) {
        return Stream.of(
                        1,
                        "text",
                        ofSeconds(1),
                        new IOException(),
                        IOException.class,
                        List.of(),
                        Map.of(),
                        new CompletionStage<?>[0],
                        Promise.defer().promise())
                .filter(candidate -> type.isInstance(candidate) || (type == int.class && candidate instanceof Integer))
                .findFirst()
                .orElseGet(() -> Proxy.newProxyInstance(
                        ArgumentsTest.class.getClassLoader(), new Class<?>[] {type}, (proxy, method, args) -> null));
    }

    @Test
    void aNullAmongTheStagesIsFoundBeforeAnyOfThemIsTouched() {
        List<Promise<String>> stages = Arrays.asList(Promise.reject(new IOException("down")), null);
        assertThatThrownBy(() -> Promises.settle(stages)).hasMessage("stages holds null at index 1");
        assertThatThrownBy(() -> Promises.reduceRight(stages, String::concat))
                .hasMessage("stages holds null at index 1");
        assertThatThrownBy(() -> Promises.all(Collections.singletonMap("key", null)))
                .hasMessageContaining("key");
        assertThat(rig.verdicts()).containsExactly("UNHANDLED down");
    }

    @Test
    void aNameMustFitAMetersTag() {
        assertThatThrownBy(() -> Promise.resolve(1).named(" ")).hasMessageStartingWith("name is blank");
        assertThatThrownBy(() -> Promise.resolve(1).named("x".repeat(201))).hasMessageContaining("200 characters");
        assertThat(valueIn(Promise.resolve(1).named("x".repeat(200)))).isOne();
    }
}
