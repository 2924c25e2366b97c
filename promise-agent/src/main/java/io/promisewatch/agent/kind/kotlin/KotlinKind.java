package io.promisewatch.agent.kind.kotlin;

import io.promisewatch.agent.hook.FutureHooks;
import io.promisewatch.agent.kind.kotlin.hook.DeferredHooks;
import io.promisewatch.agent.kind.kotlin.hook.DeferredModel;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import java.util.List;
import org.objectweb.asm.Type;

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
                        .edit(
                                ClassPatch.atStart(FutureHooks.class, "willBeRead", 0),
                                "awaitInternal(",
                                "awaitInternal$",
                                "onAwaitInternalRegFunc(")
                        .edit(
                                ClassPatch.atStart(FutureHooks.class, "read", 0),
                                "getCompletionExceptionOrNull(",
                                "getCompletedInternal$")
                        .edit(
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
    public boolean knows(String type) {
        return type.equals(PACKAGE + "Deferred");
    }
}
