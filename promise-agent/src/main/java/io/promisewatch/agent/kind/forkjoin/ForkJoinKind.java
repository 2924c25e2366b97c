package io.promisewatch.agent.kind.forkjoin;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.forkjoin.runtime.ForkJoinHooks;
import io.promisewatch.agent.kind.forkjoin.runtime.ForkJoinModel;
import io.promisewatch.agent.rewrite.CallEditor;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** {@code ForkJoinTask}. One is watched from the call that starts it, since many are only computed on the spot. */
public final class ForkJoinKind implements FutureKind {
    private static final String TASK = "java/util/concurrent/ForkJoinTask";
    private static final Set<String> TYPES = Set.of(
            TASK,
            "java/util/concurrent/RecursiveTask",
            "java/util/concurrent/RecursiveAction",
            "java/util/concurrent/CountedCompleter");

    @Override
    public String name() {
        return ForkJoinModel.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        return List.of(
                new ClassPatch(TASK)
                        .withNote()
                        .edit(ClassPatch.around(ForkJoinHooks.class, "runs", "ran"), "doExec(")
                        .edit(ClassPatch.atReturn(ForkJoinHooks.class, "done", 0), "setDone(")
                        .edit(ClassPatch.atReturn(ForkJoinHooks.class, "done", 0), "trySetThrown(")
                        .edit(ClassPatch.atReturn(ForkJoinHooks.class, "done", 0), "trySetCancelled(")
                        .editAnyOf(
                                ClassPatch.atStart(FutureHooks.class, "read", 0),
                                "getException(",
                                "getThrowableException(")
                        .editAnyOf(
                                ClassPatch.atStart(ForkJoinHooks.class, "checked", 0),
                                "isCompletedAbnormally(",
                                "isCompletedNormally(",
                                "state(")
                        .edit(ClassPatch.around(ForkJoinHooks.class, "waitBegins", "waitEnds"), "awaitDone("),
                new ClassPatch("java/util/concurrent/ForkJoinPool")
                        .editAnyOf(
                                (owner, method) -> ClassPatch.atStart(
                                                ForkJoinHooks.class, "submitted", Type.getArgumentCount(method.desc), 0)
                                        .apply(owner, method),
                                "externalSubmit(L" + TASK + ";)",
                                "poolSubmit(ZL" + TASK + ";)"));
    }

    @Override
    public void start() {
        ForkJoinModel.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return switch (call.name) {
            case "join", "invoke", "getException" -> MethodRole.READS;
            case "complete", "completeExceptionally" -> MethodRole.COMPLETES;
            case "isCompletedNormally", "isCompletedAbnormally" -> MethodRole.INSPECTS;
            case "fork" -> MethodRole.RETURNS_RECEIVER;
            case "execute" -> wants(call) ? MethodRole.STARTS_ARGUMENT : null;
            default -> null;
        };
    }

    @Override
    public boolean knows(String type) {
        return TYPES.contains(type);
    }

    @Override
    public long traitsOf(FoundCall call) {
        return call.instruction().owner.equals(TASK) && call.name().startsWith("adapt") ? UNWATCHED : 0;
    }

    @Override
    public boolean wants(MethodInsnNode call) {
        return call.name.equals("execute") && call.desc.equals("(L" + TASK + ";)V");
    }

    @Override
    public boolean rewrite(CallEditor editor) {
        FoundCall call = editor.call();
        boolean forks = call.name().equals("fork")
                && editor.parameterCount() == 0
                && !call.isStatic()
                && call.ownerType() != null
                && knows(call.ownerType());
        if (!forks && !wants(call.instruction())) {
            return false;
        }
        // A subtask that its parent joins may take nanoseconds, and there may be millions of them.
        if (!forks || (editor.usesOfTop() & CallTraits.READ_LATER) == 0) {
            editor.insertBefore(CallEditor.returnedHook(editor.siteOfTop()));
        }
        return true;
    }
}
