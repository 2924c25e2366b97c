package io.promisewatch.monitor.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Fork;
import io.promisewatch.support.RecordedLog;
import java.util.logging.LogManager;
import org.junit.jupiter.api.Test;

class LogOutputTest {

    /** The JDK reads the property once, when its logging starts. */
    public static final class ChoosesItsLogManagerLate extends LogManager {
        static final class Main {
            public static void main(String[] args) {
                RecordedLog log = new RecordedLog();
                new LogOutput(log).write(System.Logger.Level.WARNING, () -> LogEvent.line("early"));
                System.setProperty("java.util.logging.manager", ChoosesItsLogManagerLate.class.getName());
                System.out.println(log.records() + " "
                        + LogManager.getLogManager().getClass().getSimpleName());
            }
        }
    }

    @Test
    void aLoggerOfTheUsersOwnLeavesTheJdksLoggingUnstarted() throws Exception {
        assertThat(Fork.output(ChoosesItsLogManagerLate.Main.class))
                .contains("[WARNING early] ChoosesItsLogManagerLate");
    }
}
