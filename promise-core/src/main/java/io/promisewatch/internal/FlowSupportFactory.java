package io.promisewatch.internal;

import java.lang.reflect.Constructor;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Makes origins. The root package implements it in a class that is not public, so that is found by its name. */
public interface FlowSupportFactory {
    /** The one implementation. */
    FlowSupportFactory INSTANCE = load();

    /** See {@link FlowSupport#of}. */
    FlowSupport of(String operation, Object handler);

    /** See {@link FlowSupport#walked} and {@link FlowSupport#behind}. */
    FlowSupport walked(String operation, @Nullable CompletionStage<?> parent);

    private static FlowSupportFactory load() {
        try {
            Constructor<?> constructor =
                    Class.forName("io.promisewatch.EngineFlowSupport$Factory").getDeclaredConstructor();
            constructor.setAccessible(true);
            return (FlowSupportFactory) constructor.newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("promise-core is incomplete", e);
        }
    }
}
