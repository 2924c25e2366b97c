package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.internal.support.ExitHook;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives each record to the logger in the form that suits it. Only the log's thread calls it. */
final class LogOutput {

    /*
     * A trace must reach tools as a Throwable, and yet show only once on a console. So there are three forms:
     *
     * - A logging framework gets a brief message, the stand-in, and the fields in its MDC.
     * - The JDK's logging gets the whole text alone, as long as all that it does is print text.
     * - A logger that the user implemented gets the whole text, which may be all that it reads, and the stand-in.
     */

    static final String NAME = "io.promisewatch";

    private final @Nullable Logger given;
    private @Nullable Target target;
    private @Nullable LogContext context;

    /** {@code backend} is the class of the JVM's logger finder, and null unless the logger came from that. */
    private record Target(Logger logger, @Nullable Class<?> backend) {

        boolean isJdkLogging() {
            return backend != null && "java.logging".equals(backend.getModule().getName());
        }

        boolean isLog4j() {
            return backend != null && backend.getName().startsWith("org.apache.logging.");
        }

        /** Those two take their handlers down in a shutdown hook that races with ours. */
        boolean mayBeClosed() {
            return (isJdkLogging() || isLog4j()) && ExitHook.isJvmEnding();
        }
    }

    LogOutput(@Nullable Logger given) {
        this.given = given;
    }

    void write(Level level, Supplier<LogEvent> source) {
        Target to = target();
        if (!to.mayBeClosed()) {
            boolean surelyWritten = to.logger.isLoggable(level) && log(to, level, source.get());
            // The JVM may have begun to end meanwhile. Where that leaves a doubt, twice is better than never.
            if (surelyWritten || !to.mayBeClosed()) {
                return;
            }
        }
        if (level != Level.DEBUG) {
            System.err.println(level + ": " + source.get().text());
        }
    }

    /** Returns true only if the record is known to have been written. */
    private boolean log(Target to, Level level, LogEvent event) {
        Logger logger = to.logger;
        if (to.isJdkLogging() && JdkTextLog.printsOnlyText(logger.getName())) {
            return JdkTextLog.print(logger.getName(), level, event.text());
        }
        Throwable throwable = event.throwable().get();
        if (to.backend == null && !(logger instanceof FrameworkLogger)) {
            log(logger, level, event.text(), throwable);
            return false;
        }
        if (context == null) {
            context = LogContext.of(logger, to.isLog4j());
        }
        context.with(event.fields(), () -> log(logger, level, event.brief(), throwable));
        return false;
    }

    private static void log(Logger logger, Level level, String message, @Nullable Throwable throwable) {
        if (throwable == null) {
            logger.log(level, message);
        } else {
            logger.log(level, message, throwable);
        }
    }

    /** Asking for a system logger starts the JDK's logging, so it is done late, and only if none was given. */
    private Target target() {
        if (target == null) {
            if (given instanceof FrameworkLogger) {
                target = new Target(given, null);
            } else {
                Class<?> backend = System.LoggerFinder.getLoggerFinder().getClass();
                target = given == null
                        ? new Target(System.getLogger(NAME), backend)
                        : new Target(given, comesFrom(backend, given) ? backend : null);
            }
        }
        return target;
    }

    /** A finder's loggers are in its package, unless the JDK has wrapped them. */
    private static boolean comesFrom(Class<?> finder, Logger logger) {
        Class<?> type = logger.getClass();
        return type.getPackageName().equals(finder.getPackageName()) || type.getModule() == Object.class.getModule();
    }
}
