package io.promisewatch.agent.kind.completable;

import static io.promisewatch.agent.kind.completable.StageMethodTable.FUTURE;
import static io.promisewatch.agent.kind.completable.StageMethodTable.STAGE;
import static io.promisewatch.agent.rewrite.CallEditor.OBJECT;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.completable.runtime.CompletableHooks;
import io.promisewatch.agent.kind.completable.runtime.CompletableModel;
import io.promisewatch.agent.kind.completable.runtime.ForwardingHooks;
import io.promisewatch.agent.kind.completable.runtime.HandlerHooks;
import io.promisewatch.agent.kind.completable.runtime.StepHooks;
import io.promisewatch.agent.rewrite.CallEditor;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** {@code CompletableFuture} and its subclasses. */
public final class CompletableKind implements FutureKind {
    private static final String EXECUTOR = "Ljava/util/concurrent/Executor;";

    @Override
    public String name() {
        return CompletableModel.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        ClassPatch.Edit showsCallbacksException = ClassPatch.before(
                ClassPatch.callOf("addSuppressed"),
                () -> ClassPatch.listOf(
                        new InsnNode(Opcodes.DUP),
                        new VarInsnNode(Opcodes.ALOAD, 1),
                        ClassPatch.invoke(CompletableHooks.class, "callbackThrew", 2)));
        return List.of(
                withHandlerHooks(rewritten(""))
                        .withNote()
                        .blocksIn("waitingGet(")
                        .blocksIn("timedGet(")
                        .edit(showsCallbacksException, "uniWhenComplete(")
                        .editAnyOf(
                                ClassPatch.atStart(FutureHooks.class, "checked", 0),
                                "isCompletedExceptionally(",
                                "state("),
                new ClassPatch(FUTURE + "$AltResult").withNote(),
                rewritten("$MinimalStage"),
                rewritten("$UniCompose"),
                rewritten("$UniComposeExceptionally"),
                task(FUTURE + "$AsyncSupply"),
                task(FUTURE + "$AsyncRun"));
    }

    private static ClassPatch rewritten(String nested) {
        return new ClassPatch(FUTURE + nested).after(CompletableRewriter::rewrite);
    }

    /** Every stage method comes to one of these private ones, which no override and no mock sees. Each takes the handler last. */
    private static ClassPatch withHandlerHooks(ClassPatch future) {
        ClassPatch.Edit edit = (owner, method) -> {
            Type[] parameters = Type.getArgumentTypes(method.desc);
            String handler = parameters[parameters.length - 1].getDescriptor();
            method.instructions.insert(ClassPatch.listOf(
                    new VarInsnNode(Opcodes.ALOAD, parameters.length),
                    new VarInsnNode(Opcodes.ALOAD, 0),
                    ClassPatch.invoke(
                            HandlerHooks.class,
                            method.name.contains("Compose") ? "composing" : "handler",
                            "(" + handler + OBJECT + ")" + handler),
                    new VarInsnNode(Opcodes.ASTORE, parameters.length)));
            return StageMethodTable.isHandler(handler);
        };
        for (String name : StageMethodTable.WITH_HANDLER) {
            future.edit(edit, name + "Stage(");
        }
        return future;
    }

    /** The task ends before it runs the future's dependents, which may be another request's. */
    private static ClassPatch task(String type) {
        ClassPatch.Edit begins = (owner, method) -> {
            method.instructions.insert(ClassPatch.listOf(
                    new VarInsnNode(Opcodes.ALOAD, 0),
                    new FieldInsnNode(Opcodes.GETFIELD, type, "dep", "L" + FUTURE + ";"),
                    ClassPatch.invoke(CompletableHooks.class, "taskRuns", 1)));
            return true;
        };
        ClassPatch.Edit ends = ClassPatch.before(
                ClassPatch.callOf("postComplete"),
                () -> ClassPatch.listOf(new InsnNode(Opcodes.DUP), ClassPatch.invoke(FutureHooks.class, "ran", 1)));
        return new ClassPatch(type)
                .edit(ClassPatch.atReturn(FutureHooks.class, "created", 1), "<init>(L" + FUTURE + ";")
                .edit(
                        (owner, method) ->
                                usesDependent(method) && begins.apply(owner, method) && ends.apply(owner, method),
                        "run(");
    }

    private static boolean usesDependent(MethodNode method) {
        for (AbstractInsnNode instruction : method.instructions) {
            if (instruction instanceof FieldInsnNode field && field.name.equals("dep")) {
                return true;
            }
        }
        return false;
    }

    @Override
    public void start() {
        CompletableModel.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return switch (call.name) {
            case "join", "getNow" -> MethodRole.READS;
            case "complete", "completeExceptionally", "obtrudeValue", "obtrudeException" -> MethodRole.COMPLETES;
            case "isCompletedExceptionally" -> MethodRole.INSPECTS;
            case "orTimeout", "completeOnTimeout", "completeAsync", "toCompletableFuture" ->
                MethodRole.RETURNS_RECEIVER;
            case "allOf" -> MethodRole.READS_ARGUMENTS;
            default -> null;
        };
    }

    @Override
    public boolean knows(String type) {
        return type.equals(FUTURE) || type.equals(STAGE);
    }

    @Override
    public long traitsOf(FoundCall call) {
        if (call.name().equals("onExit") && call.instruction().owner.startsWith("java/lang/Process")) {
            return CallTraits.EVENT;
        }
        if (!FUTURE.equals(call.ownerType())) {
            return 0;
        }
        if (call.isConstructor()) {
            return WATCHED | CallTraits.HAND_MADE;
        }
        return switch (call.isStatic() ? call.name() : "") {
            case "failedFuture", "failedStage" -> CallTraits.HAND_MADE;
            case "completedFuture", "completedStage" -> call.isUsed(CallTraits.COMPLETED) ? 0 : UNWATCHED;
            case "supplyAsync" -> CallTraits.ASYNC;
            case "runAsync" -> CallTraits.ASYNC | CallTraits.NO_VALUE;
            default -> 0;
        };
    }

    @Override
    public boolean rewrite(CallEditor editor) {
        FoundCall call = editor.call();
        if (call.ownerType() == null) {
            return false;
        }
        if (call.isConstructor() && call.instruction().owner.equals(FUTURE)) {
            editor.hookResult(StepHooks.class, "constructed");
            return true;
        }
        if (!call.isStatic()) {
            StageMethodTable.Stage stage = StageMethodTable.stage(call.name(), call.instruction().desc);
            if (stage != null) {
                aroundStep(editor, stage);
            }
            return stage != null;
        }
        if (StageMethodTable.isStaticJoin(call.instruction().owner, call.name())) {
            int site = editor.site(CallTraits.STEP);
            InsnList before = editor.setArgumentsAside();
            before.add(editor.peek(0));
            before.add(CallEditor.hook(StepHooks.class, "beforeAll", "([" + OBJECT + "I)" + OBJECT, site));
            before.add(editor.keepNote());
            before.add(editor.takeBack(0));
            editor.insertBefore(before);
            editor.hookAfter(StepHooks.class, "after", site);
            return true;
        }
        boolean starts = call.instruction().owner.equals(FUTURE)
                && (call.name().equals("supplyAsync") || call.name().equals("runAsync"));
        if (starts) {
            editor.hookStart(0, editor.parameterCount() == 2 ? OptionalInt.of(1) : OptionalInt.empty());
        }
        return starts;
    }

    private static void aroundStep(CallEditor editor, StageMethodTable.Stage stage) {
        String name = editor.call().name();
        boolean async = name.endsWith("Async");
        int site = editor.site(CallTraits.STEP
                | stage.traits()
                | (async ? CallTraits.ASYNC : 0)
                | (FluentChains.isContinuedAtOnce(editor.call().instruction()) ? CallTraits.CHAINED : 0));
        int last = editor.parameterCount() - 1;

        // The arguments wait in local variables, while the hook gets a copy of the receiver that lies under them.
        InsnList before = editor.setArgumentsAside();
        before.add(new InsnNode(Opcodes.DUP));
        if (stage.twoInputs()) {
            before.add(editor.peek(0));
            before.add(CallEditor.hook(StepHooks.class, "beforePair", "(" + OBJECT + OBJECT + "I)" + OBJECT, site));
        } else {
            before.add(CallEditor.hook(StepHooks.class, "before", "(" + OBJECT + "I)" + OBJECT, site));
        }
        before.add(editor.keepNote());
        if (async) {
            before.add(editor.parameter(last).equals(EXECUTOR) ? editor.peek(last) : new InsnNode(Opcodes.ACONST_NULL));
            before.add(editor.peekNote());
            before.add(ClassPatch.invoke(StepHooks.class, "runsOn", 2));
        }
        if (editor.call().handlerCapturesFuture() && !stage.twoInputs()) {
            before.add(editor.peek(0));
            before.add(editor.peekNote());
            before.add(ClassPatch.invoke(ForwardingHooks.class, "attaching", 2));
        }
        for (int i = 0; i <= last; i++) {
            before.add(editor.takeBack(i));
        }
        editor.insertBefore(before);
        editor.hookAfter(StepHooks.class, "after", site);
    }
}
