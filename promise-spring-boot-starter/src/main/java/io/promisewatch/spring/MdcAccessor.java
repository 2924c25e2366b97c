package io.promisewatch.spring;

import io.micrometer.context.ThreadLocalAccessor;
import java.util.Map;
import org.apache.logging.log4j.ThreadContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;
import org.springframework.util.ClassUtils;

/** Reads and sets a thread's logging context: SLF4J's, else Log4j's. Without either, the context is always empty. */
class MdcAccessor implements ThreadLocalAccessor<Map<String, String>> {

    static MdcAccessor find() {
        ClassLoader loader = MdcAccessor.class.getClassLoader();
        if (ClassUtils.isPresent("org.slf4j.MDC", loader)) {
            return new Slf4j();
        }
        return ClassUtils.isPresent("org.apache.logging.log4j.ThreadContext", loader) ? new Log4j() : new MdcAccessor();
    }

    @Override
    public Object key() {
        return "io.promisewatch.mdc";
    }

    @Override
    public @Nullable Map<String, String> getValue() {
        return null;
    }

    @Override
    public void setValue(Map<String, String> entries) {}

    @Override
    public void setValue() {}

    /** Returns one entry, which is cheaper than a copy of all. */
    @Nullable
    String entry(String key) {
        return null;
    }

    private static final class Slf4j extends MdcAccessor {
        @Override
        @Nullable
        String entry(String key) {
            return MDC.get(key);
        }

        @Override
        public @Nullable Map<String, String> getValue() {
            return MDC.getCopyOfContextMap();
        }

        @Override
        public void setValue(Map<String, String> entries) {
            MDC.setContextMap(entries);
        }

        @Override
        public void setValue() {
            MDC.clear();
        }
    }

    private static final class Log4j extends MdcAccessor {
        @Override
        @Nullable
        String entry(String key) {
            return ThreadContext.get(key);
        }

        @Override
        public @Nullable Map<String, String> getValue() {
            return ThreadContext.isEmpty() ? null : ThreadContext.getContext();
        }

        @Override
        public void setValue(Map<String, String> entries) {
            ThreadContext.clearMap();
            ThreadContext.putAll(entries);
        }

        @Override
        public void setValue() {
            ThreadContext.clearMap();
        }
    }
}
