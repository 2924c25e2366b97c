package io.promisewatch.test;

import io.promisewatch.Engine;
import io.promisewatch.monitor.Incident;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolutionException;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.opentest4j.TestAbortedException;

/**
 * Fails a test that leaves an unhandled rejection, and shows its stitched trace. It works with JUnit 5.10 and later.
 *
 * <p>Each test gets an engine of its own. The test and its {@code @BeforeEach} and {@code @AfterEach} methods may take
 * {@link UnhandledRejections}, to expect one, and {@link VirtualTime}, which puts that engine on a virtual clock. When
 * the test has ended, the handlers, futures and tasks that it started get up to two seconds to end too. Plain futures
 * and tasks need the agent, which attaches itself if it is on the class path.
 *
 * <p>The engine is also installed as the default, so a promise made on any thread counts, and with the agent a plain
 * {@code CompletableFuture}. Reports of any other monitor that is the default before or during the test, such as a Spring
 * context's, count too. Where tests run in parallel, this holds only for an {@code @Isolated} one. Any other is blamed for
 * the promises that its own thread and their handlers make, and for the rejections whose trace names its method.
 */
public final class PromiseWatchExtension
        implements BeforeEachCallback, AfterEachCallback, AfterAllCallback, InvocationInterceptor, ParameterResolver {
    private static final ExtensionContext.Namespace NAMESPACE =
            ExtensionContext.Namespace.create(PromiseWatchExtension.class);

    /** By test instance. */
    private static final Map<Object, Construction> CONSTRUCTIONS = Collections.synchronizedMap(new IdentityHashMap<>());

    /** JUnit calls this for {@code @ExtendWith}, and for every test if its autodetection of extensions is on. */
    public PromiseWatchExtension() {
        AgentForTests.attach();
    }

    @Override
    @SuppressWarnings("try")
    public <T> T interceptTestClassConstructor(
            Invocation<T> invocation, ReflectiveInvocationContext<Constructor<T>> constructor, ExtensionContext context)
            throws Throwable {
        Construction construction =
                new Construction(context.getTestInstanceLifecycle().orElse(null) == TestInstance.Lifecycle.PER_CLASS);
        try (Engine.Registration bound = construction.engine.bind()) {
            T instance = invocation.proceed();
            CONSTRUCTIONS.put(instance, construction);
            return instance;
        } catch (Throwable thrown) {
            construction.close();
            throw thrown;
        }
    }

    /** Closes what is left: the engines of shared instances, and of those whose test was disabled. */
    @Override
    public void afterAll(ExtensionContext context) {
        List<Construction> left = new ArrayList<>();
        synchronized (CONSTRUCTIONS) {
            CONSTRUCTIONS
                    .entrySet()
                    .removeIf(entry ->
                            entry.getKey().getClass() == context.getRequiredTestClass() && left.add(entry.getValue()));
        }
        left.forEach(Construction::close);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (running(context) == null) {
            WatchedTest test =
                    new WatchedTest(context.getRequiredTestMethod(), runsAlone(context), wantsVirtualTime(context));
            context.getStore(NAMESPACE).put(WatchedTest.class, test);
        }
    }

    @Override
    public void afterEach(ExtensionContext context) {
        WatchedTest test = context.getStore(NAMESPACE).remove(WatchedTest.class, WatchedTest.class);
        if (test == null) {
            return;
        }
        List<Incident> found = test.finish();
        for (Object instance : context.getRequiredTestInstances().getAllInstances()) {
            Construction construction = CONSTRUCTIONS.get(instance);
            if (construction != null) {
                found.addAll(construction.endTest());
                if (!construction.isShared()) {
                    CONSTRUCTIONS.remove(instance);
                }
            }
        }
        // A test that was cut short has not had its chance to handle anything.
        if (!(context.getExecutionException().orElse(null) instanceof TestAbortedException)) {
            test.rejections.verify(found);
        }
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        return type == UnhandledRejections.class || type == VirtualTime.class;
    }

    @Override
    public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Class<?> type = parameter.getParameter().getType();
        WatchedTest test = running(context);
        Object value = test == null ? null : type == VirtualTime.class ? test.time : test.rejections;
        if (value == null) {
            throw new ParameterResolutionException(type.getSimpleName()
                    + " belongs to one test: only a test, a @BeforeEach or an @AfterEach method can take it");
        }
        return value;
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<@Nullable Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedBound(invocation, context);
    }

    @Override
    public void interceptTestMethod(
            Invocation<@Nullable Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedBound(invocation, context);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<@Nullable Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedBound(invocation, context);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<@Nullable Void> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceedBound(invocation, context);
    }

    @Override
    public <T extends @Nullable Object> T interceptTestFactoryMethod(
            Invocation<T> invocation, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        return proceedBound(invocation, context);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<@Nullable Void> invocation, DynamicTestInvocationContext test, ExtensionContext context)
            throws Throwable {
        proceedBound(invocation, context);
    }

    /** Binds around each method, since a timeout may run it on another thread than the callbacks. */
    @SuppressWarnings("try")
    private static <T extends @Nullable Object> T proceedBound(Invocation<T> invocation, ExtensionContext context)
            throws Throwable {
        WatchedTest test = running(context);
        try (Engine.Registration bound = test == null ? null : test.engine.bind()) {
            return invocation.proceed();
        }
    }

    private static @Nullable WatchedTest running(ExtensionContext context) {
        return context.getStore(NAMESPACE).get(WatchedTest.class, WatchedTest.class);
    }

    private static boolean runsAlone(ExtensionContext context) {
        boolean parallel = context.getConfigurationParameter("junit.jupiter.execution.parallel.enabled")
                .map(value -> Boolean.parseBoolean(value.strip()))
                .orElse(false);
        return !parallel || testClasses(context).anyMatch(type -> AnnotationSupport.isAnnotated(type, Isolated.class));
    }

    private static boolean wantsVirtualTime(ExtensionContext context) {
        Stream<Method> around = testClasses(context)
                .flatMap(type -> Stream.of(BeforeEach.class, AfterEach.class)
                        .flatMap(kind ->
                                AnnotationSupport.findAnnotatedMethods(type, kind, HierarchyTraversalMode.TOP_DOWN)
                                        .stream()));
        return Stream.concat(Stream.of(context.getRequiredTestMethod()), around)
                .anyMatch(method -> List.of(method.getParameterTypes()).contains(VirtualTime.class));
    }

    private static Stream<Class<?>> testClasses(ExtensionContext context) {
        return context.getRequiredTestInstances().getAllInstances().stream().map(Object::getClass);
    }
}
