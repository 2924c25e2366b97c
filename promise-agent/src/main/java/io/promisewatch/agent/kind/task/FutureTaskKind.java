package io.promisewatch.agent.kind.task;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.task.runtime.FutureTaskModel;
import io.promisewatch.agent.rewrite.CallEditor;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/** {@code FutureTask}, and the calls that start a task on any executor. */
public final class FutureTaskKind implements FutureKind {
    private static final String TASK = "java/util/concurrent/FutureTask";
    private static final Set<String> STARTING =
            Set.of("submit", "submitListenable", "schedule", "scheduleAtFixedRate", "scheduleWithFixedDelay");

    @Override
    public String name() {
        return FutureTaskModel.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        return List.of(
                new ClassPatch(TASK)
                        .withNote()
                        .edit(ClassPatch.atReturn(FutureHooks.class, "created", 0), "<init>(")
                        .editAnyOf(ClassPatch.around(FutureHooks.class, "runs", "ran"), "run(", "runAndReset(")
                        .edit(ClassPatch.atStart(FutureHooks.class, "done", 0), "finishCompletion(")
                        .edit(ClassPatch.atStart(FutureHooks.class, "read", 0), "report(")
                        .editIfAny(ClassPatch.atStart(FutureHooks.class, "read", 0), "exceptionNow(")
                        .editIfAny(ClassPatch.atStart(FutureHooks.class, "checked", 0), "state(")
                        .blocksIn("awaitDone("),
                new ClassPatch("java/util/concurrent/ThreadPoolExecutor")
                        .edit(ClassPatch.atStart(FutureHooks.class, "poolInUse", 0), "addWorker("));
    }

    @Override
    public void start() {
        FutureTaskModel.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return call.name.equals("getDelay") ? MethodRole.INSPECTS : null;
    }

    @Override
    public boolean knows(String type) {
        return type.equals(TASK);
    }

    @Override
    public long traitsOf(FoundCall call) {
        if (call.isConstructor()) {
            return TASK.equals(call.resultType()) ? WATCHED : 0;
        }
        if (call.name().equals("scheduleAtFixedRate") || call.name().equals("scheduleWithFixedDelay")) {
            return CallTraits.PERIODIC;
        }
        return call.name().equals("submit") && call.instruction().owner.endsWith("CompletionService")
                ? CallTraits.QUEUED_FOR_READER
                : 0;
    }

    @Override
    public boolean wants(MethodInsnNode call) {
        return call.name.equals("invokeAll")
                && call.desc.startsWith("(Ljava/util/Collection;")
                && call.desc.endsWith(")Ljava/util/List;");
    }

    @Override
    public boolean rewrite(CallEditor editor) {
        FoundCall call = editor.call();
        boolean many = wants(call.instruction());
        boolean starts = !call.isStatic()
                && (many
                        || (STARTING.contains(call.name())
                                && editor.parameterCount() > 0
                                && isTask(editor.parameter(0))));
        if (starts) {
            // The list that invokeAll returns is read element by element.
            editor.hookStart(
                    many ? CallTraits.MANY | (call.isUsed(CallTraits.READ) ? CallTraits.PASSED : 0) : 0,
                    OptionalInt.empty());
        }
        return starts;
    }

    private static boolean isTask(String descriptor) {
        return descriptor.equals("Ljava/lang/Runnable;")
                || descriptor.equals("Ljava/util/concurrent/Callable;")
                || descriptor.equals("Ljava/util/concurrent/ForkJoinTask;");
    }
}
