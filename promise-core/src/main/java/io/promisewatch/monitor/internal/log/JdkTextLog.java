package io.promisewatch.monitor.internal.log;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;

/** The JDK's logging as it is without set-up. This class is loaded only where {@code java.logging} is present. */
final class JdkTextLog {
    private JdkTextLog() {}

    /** Whether the logger has handlers, and none of them is a bridge or writes a structured format. */
    static boolean printsOnlyText(String name) {
        boolean any = false;
        for (Logger logger = Logger.getLogger(name);
                logger != null;
                logger = logger.getUseParentHandlers() ? logger.getParent() : null) {
            for (Handler handler : logger.getHandlers()) {
                if (!(handler.getFormatter() instanceof SimpleFormatter)) {
                    return false;
                }
                any = true;
            }
        }
        return any;
    }

    /** Returns whether a handler took the text. None does once the JDK's shutdown hook has removed them. */
    static boolean print(String name, System.Logger.Level level, String text) {
        TrackedRecord record = new TrackedRecord(
                switch (level) {
                    case ERROR -> Level.SEVERE;
                    case WARNING -> Level.WARNING;
                    default -> Level.FINE;
                },
                text);
        record.setLoggerName(name);
        // The formatter then names the logger, rather than this class.
        record.setSourceClassName(null);
        Logger.getLogger(name).log(record);
        return record.read;
    }

    private static final class TrackedRecord extends LogRecord {
        private static final long serialVersionUID = 1;

        volatile boolean read;

        TrackedRecord(Level level, String text) {
            super(level, text);
        }

        @Override
        public String getMessage() {
            read = true;
            return super.getMessage();
        }
    }
}
