package io.promisewatch.agent.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.agent.kind.Kinds;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.rules.CallTraits;
import io.promisewatch.agent.runtime.rules.Words;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

class ClassAnalysisTest {
    private final ClassNode samples = new ClassNode();

    ClassAnalysisTest() throws Exception {
        new ClassReader(Samples.class.getName()).accept(samples, 0);
    }

    /** Returns the sites in one method, as the JDK's kinds see them. */
    private List<FoundSite> sitesIn(String method, String... skipped) throws Exception {
        List<FutureKind> kinds = Kinds.among(List.of());
        FutureTypes types = new FutureTypes(kinds, kinds, Samples.class.getClassLoader());
        return ClassAnalysis.callsIn(samples, types, samples.name::equals, Set.of(skipped)).stream()
                .filter(call -> call.method().name.equals(method))
                .map(WatchedCall::site)
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            # method of Samples             | traits of its first call
            drops                           | DROPPED
            dropsAfterANullCheckAndATimeout | DROPPED
            dropsInAReference               | DROPPED
            onlyStarts                      | DROPPED
            returnsFromABranch              | RETURNED
            joins                           | READ READ_LATER
            goesOn                          | CONTINUED READ_LATER
            recovers                        | RECOVERED
            cancels                         | COMPLETED
            looks                           | INSPECTED
            collects                        | PASSED
            caches                          | PASSED STORED
            captures                        | CAPTURED
            keeps                           | FIELD
            keepsForAnotherMethod           | FIELD READ_LATER
            <init>                          | FIELD HAND_MADE IN_INITIALISER RENEWED
            """)
    void itFindsWhatTheCodeDoesWithAFuture(String method, String traits) throws Exception {
        assertThat(sitesIn(method).get(0).traits() & ~KindFacts.WATCHED).isEqualTo(Words.traits(traits));
    }

    @Test
    void aFutureThatHasItsValueNeedsNoHook() throws Exception {
        assertThat(sitesIn("hasAValue")).isEmpty();
    }

    @Test
    void aMethodThatIsSkippedMayStillReadWhatTheOthersKeep() throws Exception {
        String reader = "readsWhatWasKept()Ljava/lang/String;";

        assertThat(sitesIn("keepsForAnotherMethod", reader).get(0).traits())
                .isEqualTo(CallTraits.FIELD | CallTraits.READ_LATER);
        assertThat(sitesIn("collects", reader).get(0).traits()).isEqualTo(CallTraits.PASSED | CallTraits.READ_LATER);
    }

    @Test
    void aMethodWithThousandsOfBranchesThatAssignOneVariableIsGivenUp() {
        MethodNode huge = new MethodNode(Opcodes.ACC_PUBLIC, "huge", "(Z)V", null, null);
        for (int i = 0; i < 3_000; i++) {
            Label next = new Label();
            huge.visitVarInsn(Opcodes.ILOAD, 1);
            huge.visitJumpInsn(Opcodes.IFEQ, next);
            huge.visitVarInsn(Opcodes.ALOAD, 0);
            huge.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL, samples.name, "load", "()Ljava/util/concurrent/CompletableFuture;", false);
            huge.visitVarInsn(Opcodes.ASTORE, 0);
            huge.visitLabel(next);
        }
        huge.visitInsn(Opcodes.RETURN);
        huge.visitMaxs(1, 2);
        samples.methods.add(huge);

        assertThatThrownBy(() -> sitesIn("huge")).hasCauseInstanceOf(UnfitMethod.class);
    }
}
