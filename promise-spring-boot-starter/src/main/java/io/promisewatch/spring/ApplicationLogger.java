package io.promisewatch.spring;

import io.promisewatch.monitor.internal.log.FrameworkLogger;
import java.text.MessageFormat;
import java.util.ResourceBundle;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * Writes straight to the application's logging. The JDK's own system logger goes through {@code java.util.logging},
 * which loses its bridge to the application's as soon as the JVM or the context begins to shut down.
 */
final class ApplicationLogger implements FrameworkLogger {
    static final String NAME = "io.promisewatch";

    private final Log log = LogFactory.getLog(NAME);

    @Override
    public String getName() {
        return NAME;
    }

    @Override
    public boolean isLoggable(Level level) {
        return switch (level) {
            case ALL, TRACE -> log.isTraceEnabled();
            case DEBUG -> log.isDebugEnabled();
            case INFO -> log.isInfoEnabled();
            case WARNING -> log.isWarnEnabled();
            case ERROR -> log.isErrorEnabled();
            case OFF -> false;
        };
    }

    @Override
    public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable thrown) {
        switch (level) {
            case ALL, TRACE -> log.trace(message, thrown);
            case DEBUG -> log.debug(message, thrown);
            case INFO -> log.info(message, thrown);
            case WARNING -> log.warn(message, thrown);
            case ERROR -> log.error(message, thrown);
            case OFF -> {}
        }
    }

    @Override
    public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... arguments) {
        boolean literal = arguments == null || arguments.length == 0;
        log(level, bundle, literal ? format : MessageFormat.format(format, arguments), (Throwable) null);
    }
}
