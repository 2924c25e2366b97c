package io.promisewatch.agent;

import static io.promisewatch.agent.Jvm.AGENT;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.support.Jdk;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import shop.program.Checkout;
import shop.program.LateHandler;

/** The agent in an application that has nothing else of PromiseWatch. */
class AloneIT {
    static final String REPORT = "Potentially unhandled rejection [1] java.lang.IllegalStateException: card declined";

    private static final String UNWATCHED = "checked out\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource
    void itLogsTheDroppedFailureAndNothingElseAndTheRewrittenJdkVerifies(Jdk jdk) throws Exception {
        Jvm jvm = new Jvm(jdk, "-Xverify:all", "-Xshare:off", "-Dpromisewatch.monitor.grace=1h", AGENT);

        assertThat(jvm.run(Checkout.class)).isEqualTo("""
                checked out
                WARNING: %s
                dropped at shop.program.Checkout.main(Checkout.java:11)
                    at shop.program.Checkout.charge(Checkout.java:18)
                    at shop.program.Checkout.main(Checkout.java:11)
                from execution context:
                    at shop.program.Checkout.main(Checkout.java:11)
                ERROR: Lost rejection [1] java.lang.IllegalStateException: card declined
                """.formatted(REPORT));
    }

    @Test
    void itReportsAfterTheGracePeriodAndRetractsThroughTheSystemLogger() throws Exception {
        assertThat(new Jvm(AGENT, "-Dpromisewatch.monitor.grace=10ms").run(LateHandler.class))
                .startsWith("WARNING Potentially unhandled rejection [1] java.lang.IllegalStateException: slow\n")
                .endsWith("WARNING Handled previous rejection [1] java.lang.IllegalStateException: slow\n");
    }

    @Test
    void theSettingsSayWhatApplicationCodeIs() throws Exception {
        Jvm jvm = new Jvm(
                AGENT, "-Dpromisewatch.packages.include=org.apache.ledger", "-Dpromisewatch.packages.exclude=shop.*");

        assertThat(jvm.run(Checkout.class)).contains("inside the library").doesNotContain("card declined");
    }

    @Test
    void withTheMonitorDisabledItDoesNothing() throws Exception {
        assertThat(new Jvm(AGENT, "-Dpromisewatch.monitor.enabled=false").run(Checkout.class))
                .isEqualTo(UNWATCHED);
    }

    @Test
    void aBadSettingIsNamedAndTheProgramRuns() throws Exception {
        assertThat(new Jvm(AGENT, "-Dpromisewatch.monitor.grace=soon").run(Checkout.class))
                .matches("promise-agent: stays off. Invalid value 'soon' for promisewatch.monitor.grace: .*\n"
                        + UNWATCHED);
    }

    @Test
    void optionsAreNotIgnoredInSilence() throws Exception {
        assertThat(new Jvm(AGENT + "=grace=2s").run(Checkout.class))
                .startsWith("promise-agent: ignores the options 'grace=2s'")
                .contains(REPORT);
    }

    @ParameterizedTest
    @ValueSource(strings = {"completeRelay", "reportJoin"})
    void onAnUnknownJdkItSaysSoOnceAndLeavesThatKindAlone(String renamed) throws Exception {
        assertThat(new Jvm(Jvm.otherAgent(folder, renamed), AGENT).run(Checkout.class))
                .matches(
                        "promise-agent: does not watch CompletableFuture, because that of Java .* is not as it expects: .*\n"
                                + UNWATCHED);
    }

    @Test
    void classesThatCannotBeRewrittenAreLeftAloneAndCounted() throws Exception {
        int classes = 7;
        for (int i = 0; i < classes; i++) {
            String next = i + 1 < classes ? "Huge" + (i + 1) : "shop/program/Checkout";
            Files.write(folder.resolve("Huge" + i + ".class"), withCalls(7_000, "Huge" + i, next));
        }
        String classPath = folder + File.pathSeparator + Jvm.locationOf(Checkout.class);

        assertThat(new Jvm(AGENT).run(classPath, "Huge0"))
                .startsWith("promise-agent: left class Huge0 alone (1 so far)")
                .contains("Method too large", "promise-agent: left 7 classes alone in all", REPORT)
                .doesNotContain("class Huge6");
    }

    @Test
    void aMethodThatTheHooksWouldKeepFromBeingCompiledIsLeftAlone(@TempDir Path folder) throws Exception {
        Files.write(folder.resolve("Large.class"), withCalls(900, "Large", "Small"));
        Files.write(folder.resolve("Small.class"), withCalls(100, "Small", "shop/program/Checkout"));

        assertThat(new Jvm(AGENT).run(folder + File.pathSeparator + Jvm.locationOf(Checkout.class), "Large"))
                .startsWith("promise-agent: left method Large.main alone")
                .contains("too large to be compiled", REPORT)
                .doesNotContain("method Small");
    }

    /** Returns a class whose main method has so many steps, of eight bytes each, and then calls that of the next class. */
    private static byte[] withCalls(int steps, String name, String next) {
        ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, name, null, "java/lang/Object", null);
        String descriptor = "([Ljava/lang/String;)V";
        MethodVisitor main = type.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "main", descriptor, null, null);
        String future = "java/util/concurrent/CompletableFuture";
        for (int i = 0; i < steps; i++) {
            main.visitInsn(Opcodes.ACONST_NULL);
            main.visitMethodInsn(
                    Opcodes.INVOKESTATIC, future, "completedFuture", "(Ljava/lang/Object;)L" + future + ";", false);
            main.visitMethodInsn(Opcodes.INVOKEVIRTUAL, future, "copy", "()L" + future + ";", false);
            main.visitInsn(Opcodes.POP);
        }
        main.visitVarInsn(Opcodes.ALOAD, 0);
        main.visitMethodInsn(Opcodes.INVOKESTATIC, next, "main", descriptor, false);
        main.visitInsn(Opcodes.RETURN);
        main.visitMaxs(0, 0);
        return type.toByteArray();
    }

    @Test
    void theJarHoldsNoClassThatAnApplicationCouldHaveToo() throws Exception {
        try (ZipFile jar = new ZipFile(Jvm.AGENT_JAR.toFile())) {
            assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
                    .contains("io/promisewatch/agent/shaded/asm/ClassReader.class")
                    .allMatch(name -> name.matches("(io/promisewatch/agent/|java/util/concurrent/PromiseWatch).*"));
        }
    }
}
