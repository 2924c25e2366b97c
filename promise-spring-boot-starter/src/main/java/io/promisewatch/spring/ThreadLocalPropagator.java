package io.promisewatch.spring;

import io.micrometer.context.ContextRegistry;
import io.micrometer.context.ThreadLocalAccessor;
import io.promisewatch.ContextPropagator;
import io.promisewatch.monitor.trace.RequestContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Carries the MDC, the request, and all that Micrometer's {@link ContextRegistry} knows, which includes the current
 * observation and Spring Security's context.
 *
 * <p>It drives the accessors itself, because a {@code ContextSnapshot} costs two hash maps a step and sets even the
 * thread-locals that already have the right value.
 */
final class ThreadLocalPropagator implements ContextPropagator {
    // The MDC comes first, so that it is put back last: opening and closing an observation's scope writes to it.
    private static final int MDC_INDEX = 0;
    private static final int REQUEST_INDEX = 1;

    /** Where Micrometer Tracing and OpenTelemetry's agent put the trace id. */
    private static final List<String> TRACE_ID_KEYS = List.of("traceId", "trace_id");

    private final List<ThreadLocalAccessor<?>> registered;
    private final List<String> mdcKeys;
    private final MdcAccessor mdc = MdcAccessor.find();
    private volatile Accessors accessors;

    ThreadLocalPropagator(ContextRegistry registry, List<String> mdcKeys) {
        this.registered = registry.getThreadLocalAccessors();
        this.mdcKeys = mdcKeys;
        this.accessors = new Accessors(List.copyOf(registered));
    }

    @Override
    public Captured capture() {
        Accessors current = accessors;
        // The registry's list is a live view, and applications add to it while they start.
        if (!current.registered.equals(registered)) {
            current = new Accessors(List.copyOf(registered));
            accessors = current;
        }
        return new State(current.all);
    }

    /** Keeps only text and the route, since a cached future would otherwise keep a request's security context alive. */
    @Override
    public @Nullable Supplier<RequestContext> record() {
        return record(CurrentRequest.ACCESSOR.getValue(), mdc::entry);
    }

    private @Nullable Supplier<RequestContext> record(
            @Nullable CurrentRequest request, Function<String, @Nullable Object> entries) {
        String traceId = null;
        for (int i = 0; i < TRACE_ID_KEYS.size() && traceId == null; i++) {
            traceId = entries.apply(TRACE_ID_KEYS.get(i)) instanceof String id && !id.isEmpty() ? id : null;
        }
        Map<String, String> shown = mdcKeys.isEmpty() ? Map.of() : new LinkedHashMap<>();
        for (String key : mdcKeys) {
            if (entries.apply(key) instanceof String value && !value.isEmpty()) {
                shown.put(key, value);
            }
        }
        return request == null && traceId == null && shown.isEmpty() ? null : new Recorded(request, traceId, shown);
    }

    private record Recorded(
            @Nullable CurrentRequest request, @Nullable String traceId, Map<String, String> mdc)
            implements Supplier<RequestContext> {
        @Override
        public RequestContext get() {
            return request == null
                    ? new RequestContext(null, null, traceId, mdc)
                    : new RequestContext(request.method(), request.route(), traceId, mdc);
        }
    }

    private static final class Accessors {
        final List<ThreadLocalAccessor<?>> registered;
        final ThreadLocalAccessor<Object>[] all;

        @SuppressWarnings("unchecked") // each accessor is only given values that it returned
        Accessors(List<ThreadLocalAccessor<?>> registered) {
            this.registered = registered;
            Stream<ThreadLocalAccessor<?>> own = Stream.of(MdcAccessor.find(), CurrentRequest.ACCESSOR);
            Stream<ThreadLocalAccessor<?>> others =
                    registered.stream().filter(it -> !CurrentRequest.KEY.equals(it.key()));
            this.all =
                    (ThreadLocalAccessor<Object>[]) Stream.concat(own, others).toArray(ThreadLocalAccessor<?>[]::new);
        }
    }

    private final class State implements Captured {
        private final ThreadLocalAccessor<Object>[] locals;
        private final @Nullable Object[] values;

        State(ThreadLocalAccessor<Object>[] locals) {
            this.locals = locals;
            this.values = new Object[locals.length];
            for (int i = 0; i < locals.length; i++) {
                values[i] = locals[i].getValue();
            }
        }

        @Override
        public AutoCloseable restore() {
            @Nullable Object[] previous = new Object[locals.length];
            int done = 0;
            try {
                for (; done < locals.length; done++) {
                    previous[done] = replace(locals[done], values[done]);
                }
            } catch (RuntimeException | Error failure) {
                putBack(previous, done - 1);
                throw failure;
            }
            return () -> putBack(previous, locals.length - 1);
        }

        private static @Nullable Object replace(ThreadLocalAccessor<Object> local, @Nullable Object value) {
            Object previous = local.getValue();
            if (value == previous) {
                return previous;
            }
            if (value == null) {
                local.setValue();
            } else {
                local.setValue(value);
            }
            return previous;
        }

        /** Puts back the thread-locals from this one down to the first, even if some throw. */
        private void putBack(@Nullable Object[] previous, int index) {
            if (index < 0) {
                return;
            }
            try {
                ThreadLocalAccessor<Object> local = locals[index];
                Object value = previous[index];
                // One that was left alone may still have been set by the handler.
                if (value == values[index] && value == local.getValue()) {
                    return;
                }
                if (value == null) {
                    local.restore();
                } else {
                    local.restore(value);
                }
            } finally {
                putBack(previous, index - 1);
            }
        }

        @Override
        public RequestContext describe() {
            Map<?, ?> entries = values[MDC_INDEX] instanceof Map<?, ?> map ? map : Map.of();
            Supplier<RequestContext> recorded =
                    record(values[REQUEST_INDEX] instanceof CurrentRequest request ? request : null, entries::get);
            return recorded == null ? RequestContext.NONE : recorded.get();
        }
    }
}
