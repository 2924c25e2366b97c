package io.promisewatch.internal;

import java.lang.reflect.Constructor;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Makes origins. The root package implements it in a class that is not public, so that is found by its name. */
public interface Origins {
    /** The one implementation. */
    Origins INSTANCE = load();

    /** See {@link Origin#of}. */
    Origin of(String operation, Object handler);

    /** See {@link Origin#walked} and {@link Origin#behind}. */
    Origin walked(String operation, @Nullable CompletionStage<?> parent);

    private static Origins load() {
        try {
            Constructor<?> constructor =
                    Class.forName("io.promisewatch.EngineOrigin$Factory").getDeclaredConstructor();
            constructor.setAccessible(true);
            return (Origins) constructor.newInstance();
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("promise-core is incomplete", e);
        }
    }
}
