package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import shop.program.Explained;

class DebugIT {
    @Test
    void theDebugSettingPrintsTheRuleAndTheFactsOfEachVerdictButNoMessage() throws Exception {
        String output = new Jvm(
                        Jvm.AGENT,
                        "-Dpromisewatch.agent.debug=true",
                        "-Dpromisewatch.monitor.stuck-after=1ms",
                        "-Dpromisewatch.monitor.hide-messages=true")
                .run(Explained.class);

        assertThat(output)
                .contains("""
                        promise-agent: failure 1: an alarm unless it is handled in time, by the rule "a dropped result"
                            thrown:  java.lang.IllegalStateException
                            made by: thenApply at shop.program.Explained.main(Explained.java:14) [DROPPED, STEP]
                            held by: thenApply at shop.program.Explained.main(Explained.java:14) [DROPPED, STEP]
                            facts:   [DROPPED, BEGAN_IN_ITS_STEP]
                        """)
                .contains("failure 2: discarded, by the rule \"a check of its state\"", "failure 3: handled")
                .contains("callbacks are not stuck, by the rule \"a line that seldom answers\"")
                .contains("stuck, by the rule \"work that should end\"")
                .doesNotContain("secret");
    }
}
