package io.promisewatch.agent.kind.guava;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.guava.runtime.GuavaHooks;
import io.promisewatch.agent.kind.guava.runtime.GuavaModel;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Guava's {@code AbstractFuture}, which nearly every {@code ListenableFuture} extends. */
public final class GuavaKind implements FutureKind {
    private static final String PACKAGE = "com/google/common/util/concurrent/";

    @Override
    public String name() {
        return GuavaModel.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        // One call completes a whole chain of futures that were set to follow each other, and tells each of them.
        ClassPatch.Edit done = ClassPatch.before(
                ClassPatch.callOf("afterDone"),
                () -> ClassPatch.listOf(new InsnNode(Opcodes.DUP), ClassPatch.invoke(FutureHooks.class, "done", 1)));
        return List.of(new ClassPatch(PACKAGE + "AbstractFuture")
                .withNote()
                .edit(done, "complete(")
                .edit(ClassPatch.around(GuavaHooks.class, "getBegins", "getEnds"), "get(")
                .edit(ClassPatch.atStart(FutureHooks.class, "listenedTo", 0), "addListener(")
                .edit(ClassPatch.atStart(FutureHooks.class, "listenedTo", 0), "getFutureValue(")
                .editIfAny(
                        ClassPatch.atStart(FutureHooks.class, "read", 0),
                        "tryInternalFastPathGetFailure(",
                        "getFromAlreadyDoneTrustedFuture("));
    }

    @Override
    public void start() {
        GuavaModel.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return switch (call.name) {
            case "set", "setException", "setFuture" -> MethodRole.COMPLETES;
            case "allAsList" -> MethodRole.READS_ARGUMENTS;
            default -> null;
        };
    }

    @Override
    public boolean knows(String type) {
        return type.equals(PACKAGE + "ListenableFuture") || type.equals(PACKAGE + "AbstractFuture");
    }

    @Override
    public long traitsOf(FoundCall call) {
        String method = call.instruction().owner.startsWith(PACKAGE)
                ? call.instruction().owner.substring(PACKAGE.length()) + "." + call.name()
                : "";
        return switch (method) {
            case "SettableFuture.create", "Futures.immediateFailedFuture" -> CallTraits.HAND_MADE;
            case "Futures.immediateFuture", "Futures.immediateVoidFuture" -> UNWATCHED;
            default -> 0;
        };
    }
}
