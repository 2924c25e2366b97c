package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.test.PromiseWatchExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** For a JVM in which the agent cannot attach itself. */
@ExtendWith(PromiseWatchExtension.class)
class UnwatchedScenarios {
    @Test
    void theMonitorSaysThatTheAgentIsOff() {
        assertThat(Monitor.getDefault().agent().on()).isFalse();
    }
}
