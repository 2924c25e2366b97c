package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.internal.support.LineText;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The logging framework's MDC, from which structured formats take their fields. The core finds it by name. */
final class LogContext {
    private static final String SLF4J = "org.slf4j.MDC";
    private static final String LOG4J = "org.apache.logging.log4j.ThreadContext";

    private final @Nullable Method put;
    private final @Nullable Method remove;

    private LogContext(@Nullable Method put, @Nullable Method remove) {
        this.put = put;
        this.remove = remove;
    }

    static LogContext of(System.Logger logger, boolean isLog4j) {
        ClassLoader loggers = logger.getClass().getClassLoader();
        ClassLoader loader = loggers != null ? loggers : LogContext.class.getClassLoader();
        for (String name : isLog4j ? List.of(LOG4J) : List.of(SLF4J, LOG4J)) {
            try {
                Class<?> mdc = Class.forName(name, false, loader);
                return new LogContext(
                        mdc.getMethod("put", String.class, String.class), mdc.getMethod("remove", String.class));
            } catch (ReflectiveOperationException | LinkageError absent) {
                // The next one, or none.
            }
        }
        return new LogContext(null, null);
    }

    /** The thread is the log's own, so there are no entries to put back. A console pattern may print the values. */
    void with(Map<String, String> fields, Runnable logging) {
        fields.forEach((key, value) -> call(put, key, LineText.escape(value)));
        try {
            logging.run();
        } finally {
            fields.keySet().forEach(key -> call(remove, key));
        }
    }

    private static void call(@Nullable Method method, Object... arguments) {
        try {
            if (method != null) {
                method.invoke(null, arguments);
            }
        } catch (ReflectiveOperationException | LinkageError e) {
            // A missing field is no reason to lose a report.
        }
    }
}
