package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Fork;
import java.io.IOException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A plain main with no set-up. */
class ExitTest {
    static final class Main {
        static Promise<String> held;

        public static void main(String[] args) throws Exception {
            System.getLogger("application").log(System.Logger.Level.INFO, "started");
            Promise.resolve(1).delay(ofHours(1));
            held = Promise.resolve("card").then(card -> raise(new IllegalStateException("card declined")));
            switch (args[0]) {
                case "exits" -> System.exit(3);
                case "throws" -> throw new UnsupportedOperationException();
                case "hook" ->
                    Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                        Promise.reject(new IOException("in the hook"));
                        Monitor.getDefault().close();
                    }));
                case "handles" -> held.orElse("");
                default -> {}
            }
        }
    }

    /** Ends the JVM after a report has passed the logger's level, and holds it there until the handlers are gone. */
    static final class EndsWhileLogging {
        static final Logger LOGGER = Logger.getLogger("io.promisewatch");
        static Promise<String> held;

        public static void main(String[] args) throws Exception {
            CountDownLatch logging = new CountDownLatch(1);
            LOGGER.setFilter(record -> {
                logging.countDown();
                while (Logger.getLogger("").getHandlers().length > 0) {
                    LockSupport.parkNanos(1_000_000);
                }
                return true;
            });
            held = Promise.reject(new IOException("just in time"));
            logging.await();
        }
    }

    @Test
    void aReportThatIsBeingWrittenAsTheJvmEndsAppearsOnce() throws Exception {
        assertThat(Fork.output(EndsWhileLogging.class, "-Dpromisewatch.monitor.grace=0"))
                .containsOnlyOnce("Potentially unhandled rejection [1] java.io.IOException: just in time")
                .containsOnlyOnce("Lost rejection [1]");
    }

    @Test
    void aMisspeltSettingIsWarnedOfOnceWithoutItsValue() throws Exception {
        assertThat(Fork.output(Main.class, "-Dpromisewatch.push.tokn=hunter2", "handles"))
                .containsOnlyOnce("promisewatch.push.tokn is not a setting")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({"returns, 0", "exits, 3", "throws, 1"})
    void aRejectionWhoseJvmEndsInsideTheGracePeriodIsLoggedOnceWithItsTrace(String how, int exitCode) throws Exception {
        Fork fork = Fork.run(Main.class, "-Dpromisewatch.monitor.grace=1h", how);
        assertThat(fork.exitCode()).isEqualTo(exitCode);
        assertThat(fork.output())
                .containsOnlyOnce("Potentially unhandled rejection [1] java.lang.IllegalStateException: card declined")
                .contains("from execution context:\n    at io.promisewatch.monitor.ExitTest$Main.main(")
                .containsOnlyOnce("Lost rejection [1]");
    }

    @Test
    void aHandlerThatWasAttachedJustBeforeTheEndIsNoFalseAlarm() throws Exception {
        assertThat(Fork.output(Main.class, "handles")).contains("started").doesNotContain("rejection");
    }

    @Test
    void aBadSettingStopsTheProgramAndNamesTheCause() throws Exception {
        Fork fork = Fork.run(Main.class, "-DPromiseWatch.Monitor.StuckAfter=soon", "returns");
        assertThat(fork.exitCode()).isOne();
        assertThat(fork.output())
                .contains(
                        "IllegalArgumentException: Invalid value 'soon' for promisewatch.monitor.stuck-after: must be a duration");
    }

    @Test
    void aShutdownHookThatClosesTheMonitorHasItsOwnFailuresLogged() throws Exception {
        assertThat(Fork.output(Main.class, "hook"))
                .containsPattern("Lost rejection \\[\\d\\] java.io.IOException: in the hook");
    }
}
