package io.promisewatch.agent;

import static io.promisewatch.agent.Jvm.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import shop.program.Checkout;
import shop.program.LoopInMain;
import shop.program.Sandboxed;
import shop.program.WithGuava;

/** The agent without its flag, under an AOT cache, and with a kind that is off. */
@SuppressWarnings("EnumOrdinal") // the JDKs are listed from the oldest to the latest
class AttachingIT {
    private static final String NOT_WATCHED = "futures and tasks are NOT watched";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void asADependencyItAttachesItselfForTheStarterAndForTheTestKit(Jdk jdk) throws Exception {
        assertThat(new Jvm(jdk).pass(jdk == Jdk.values()[0] ? "Spring" : "Extension"))
                .doesNotContain(NOT_WATCHED, "promise-agent:");
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:+DisableAttachMechanism, 'this JVM was started with -XX:+DisableAttachMechanism. To watch futures, start the JVM with -javaagent:'",
        "-Dpromisewatch.agent.attach=false, promisewatch.agent.attach is false"
    })
    void whereItMayNotAttachTheTestKitSaysWhyAndGivesTheFlag(String option, String cause) throws Exception {
        assertThat(new Jvm(option).pass("Unwatched")).contains(NOT_WATCHED, cause);
    }

    @ParameterizedTest
    @EnumSource
    void itLeavesAClassAloneWhoseRunningMethodComputesInALoop(Jdk jdk) throws Exception {
        assertThat(Mode.LATE.run(new Jvm(jdk), Jvm.AGENT_JAR, "promise-core", LoopInMain.class))
                .containsOnlyOnce("promise-agent: left class")
                .contains("left class shop.program.LoopInMain alone", "its method main is running")
                .contains("499500 at shop.program.LoopInMain.main(LoopInMain.java:", "beside a loop that calls")
                .doesNotContain("beside a loop that computes");
    }

    @Test
    void aSecurityManagerThatRefusesItCostsOneLineAndNoResult() throws Exception {
        assertThat(new Jvm(Jdk.V17, AGENT).run(Sandboxed.class))
                .containsOnlyOnce("promise-agent:")
                .contains("a SecurityManager refuses", "sum 450")
                .doesNotContain("Exception");
    }

    @Test
    void itReportsFromClassesThatTheJvmHasLoadedFromAnAotCache() throws Exception {
        Path jar = folder.resolve("shop.jar");
        assertThat(java.util.spi.ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "cf", jar.toString(), "-C", Jvm.locationOf(Checkout.class), "."))
                .isZero();
        Jdk latest = Jdk.values()[Jdk.values().length - 1];
        Path cache = folder.resolve("shop.aot");
        new Jvm(latest, "--add-modules=java.instrument", "-XX:AOTCacheOutput=" + cache)
                .run(jar.toString(), Checkout.class.getName());

        assertThat(new Jvm(latest, "--add-modules=java.instrument", "-XX:AOTMode=on", "-XX:AOTCache=" + cache, AGENT)
                        .run(jar.toString(), Checkout.class.getName()))
                .containsOnlyOnce(AloneIT.REPORT)
                .doesNotContain("promise-agent:");
    }

    @Test
    void aLibraryThatIsNotAsExpectedSwitchesOffItsKindAlone() throws Exception {
        assertThat(withGuava(new Jvm(Jvm.otherAgent(folder, "afterDone"), AGENT)))
                .containsOnlyOnce(
                        "promise-agent: does not watch ListenableFuture, because com.google.common.util.concurrent.AbstractFuture is not as it expects")
                .contains("of the JDK", "on=true")
                .doesNotContain("of Guava");
    }

    @Test
    void aSettingSwitchesAKindOff() throws Exception {
        assertThat(withGuava(new Jvm(AGENT))).contains("of the JDK", "of Guava", "cause=null");
        assertThat(withGuava(new Jvm(AGENT, "-Dpromisewatch.agent.kinds-off=ListenableFuture")))
                .contains("of the JDK", "kinds-off says so")
                .doesNotContain("of Guava");
    }

    private static String withGuava(Jvm jvm) throws Exception {
        return jvm.run(Jvm.librariesNamed("guava|failureaccess|promise-core"), WithGuava.class.getName());
    }
}
