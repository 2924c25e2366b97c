package io.promisewatch.spring;

import io.micrometer.context.ThreadLocalAccessor;
import io.promisewatch.Engine;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The method and route of the request that a thread works for. Promises keep this after the request has ended,
 * so it must not refer to the web stack's request object. */
final class CurrentRequest {
    static final String KEY = "io.promisewatch.request";

    private static final ThreadLocal<@Nullable CurrentRequest> CURRENT = new ThreadLocal<>();

    /** Lets Micrometer's context propagation, and so Reactor's, carry it between threads. */
    static final ThreadLocalAccessor<CurrentRequest> ACCESSOR = new ThreadLocalAccessor<>() {
        @Override
        public Object key() {
            return KEY;
        }

        @Override
        public @Nullable CurrentRequest getValue() {
            return CURRENT.get();
        }

        @Override
        public void setValue(CurrentRequest value) {
            CURRENT.set(value);
        }

        @Override
        public void setValue() {
            CURRENT.set(null);
        }
    };

    private final String method;
    private volatile Supplier<@Nullable Object> route = () -> null;

    CurrentRequest(String method) {
        this.method = method;
    }

    String method() {
        return method;
    }

    /** Returns the pattern that matched, never the path, which may hold personal data. */
    @Nullable
    String route() {
        Object pattern = route.get();
        return pattern == null ? null : pattern.toString();
    }

    void matched(@Nullable Object pattern) {
        route = () -> pattern;
    }

    /** For WebFlux, which has no callback for a matched route. Call {@link #matched} at the end, to drop the lookup. */
    void matching(Supplier<@Nullable Object> lookup) {
        route = lookup;
    }

    /** Makes this thread's new promises belong to the request and to the engine, until the result is closed. */
    Engine.Registration enter(Engine engine) {
        CurrentRequest previous = CURRENT.get();
        Engine.Registration binding = engine.bind();
        CURRENT.set(this);
        return () -> {
            CURRENT.set(previous);
            binding.close();
        };
    }
}
