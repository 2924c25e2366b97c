package io.promisewatch.agent.kind.kotlin;

import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.kotlin.runtime.DeferredHooks;
import io.promisewatch.agent.kind.kotlin.runtime.DeferredModel;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Kotlin's {@code async}. A failure of {@code launch} goes to an exception handler, and needs no watching. */
public final class KotlinKind implements FutureKind {
    private static final String PACKAGE = "kotlinx/coroutines/";

    @Override
    public String name() {
        return DeferredModel.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        return List.of(
                new ClassPatch(PACKAGE + "DeferredCoroutine").withNote(),
                new ClassPatch(PACKAGE + "JobSupport")
                        .edit(ClassPatch.atStart(FutureHooks.class, "done", 0), "completeStateFinalization(")
                        .editAnyOf(
                                ClassPatch.atStart(FutureHooks.class, "willBeRead", 0),
                                "awaitInternal(",
                                "awaitInternal$",
                                "onAwaitInternalRegFunc(")
                        .editAnyOf(
                                ClassPatch.atStart(FutureHooks.class, "read", 0),
                                "getCompletionExceptionOrNull(",
                                "getCompletedInternal$")
                        .editAnyOf(
                                (owner, method) -> ClassPatch.atStart(
                                                DeferredHooks.class,
                                                "handlerAdded",
                                                0,
                                                Type.getArgumentCount(method.desc))
                                        .apply(owner, method),
                                "invokeOnCompletion(ZZ",
                                "invokeOnCompletionInternal$"));
    }

    @Override
    public void start() {
        DeferredModel.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return switch (call.name) {
            case "getCompleted" -> MethodRole.READS;
            case "cancel$default" -> MethodRole.COMPLETES;
            case "awaitAll" -> MethodRole.READS_ARGUMENTS;
            default -> null;
        };
    }

    @Override
    public boolean knows(String type) {
        return type.equals(PACKAGE + "Deferred");
    }
}
