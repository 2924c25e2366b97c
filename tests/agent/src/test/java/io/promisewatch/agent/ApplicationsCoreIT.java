package io.promisewatch.agent;

import static io.promisewatch.agent.Jvm.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Jdk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import shop.program.Container;
import shop.program.Deployed;

/** The agent finds the application's own monitor, wherever its classes are. */
class ApplicationsCoreIT {
    private static final String FOUND = "found FUTURE dropped";

    @ParameterizedTest
    @EnumSource
    void eachDeploymentHasItsOwnReportsAndIsCollectedAfterwards(Jdk jdk) throws Exception {
        String output = new Jvm(jdk, AGENT, "-XX:SoftRefLRUPolicyMSPerMB=0")
                .run(Container.class, Jvm.locationOf(Deployed.class), Jvm.locationOf(Promise.class));

        assertThat(output.lines().filter(line -> line.matches("found .*|undeployed|leaked|promise-agent.*")))
                .containsExactly(FOUND, "undeployed", FOUND, "undeployed");
    }

    @Test
    void theCoreMayBeOnTheModulePath() throws Exception {
        Jvm jvm = new Jvm(AGENT, "--module-path", Jvm.locationOf(Promise.class), "--add-modules", "io.promisewatch");

        assertThat(jvm.run(Deployed.class))
                .containsOnlyOnce(FOUND)
                .containsOnlyOnce("Potentially unhandled")
                .doesNotContain("promise-agent:");
    }
}
