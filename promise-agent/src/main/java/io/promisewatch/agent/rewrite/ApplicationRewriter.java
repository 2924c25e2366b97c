package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.hook.HookedCall.Kind;
import io.promisewatch.agent.hook.SiteHooks;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/**
 * Writes the calls to {@link SiteHooks} around an application class's calls that yield futures. Every original call
 * stays where it was. No member and no branch is added, so no class is loaded to compute frames, and a debugger can still
 * swap the code.
 */
public final class ApplicationRewriter {
    private static final String HOOKS = Type.getInternalName(SiteHooks.class);
    private static final String OBJECT = "Ljava/lang/Object;";
    private static final String FUNCTION = "Ljava/util/function/Function;";
    private static final int EXTRA_STACK = 3;

    /** Up to three arguments, and what the hook before the call returns. */
    private static final int EXTRA_LOCALS = 4;

    /** For each functional interface that drops a result, the one that returns it. */
    private static final Map<String, String> KEEPING = Map.of(
            "Ljava/lang/Runnable;", "Ljava/util/function/Supplier;",
            "Ljava/util/function/Consumer;", FUNCTION,
            "Ljava/util/function/BiConsumer;", "Ljava/util/function/BiFunction;");

    private final ClassNode type;
    private final MethodNode method;
    private final Predicate<String> isApplication;
    private final ToIntFunction<FoundCall> numbers;
    private final Map<String, Integer> ordinals;
    private int line = -1;

    private ApplicationRewriter(
            ClassNode type,
            MethodNode method,
            Predicate<String> isApplication,
            ToIntFunction<FoundCall> numbers,
            Map<String, Integer> ordinals) {
        this.type = type;
        this.method = method;
        this.isApplication = isApplication;
        this.numbers = numbers;
        this.ordinals = ordinals;
    }

    /**
     * Returns null if the class has no such call.
     *
     * @param isApplication takes a class's internal name
     * @param numbers gives each site the number by which the hooks know it
     */
    public static byte @Nullable [] rewrite(
            byte[] bytes, Predicate<String> isApplication, ToIntFunction<FoundCall> numbers) {
        ClassReader reader = new ClassReader(bytes);
        ClassNode type = new ClassNode();
        reader.accept(type, 0);
        Map<String, Integer> ordinals = new HashMap<>();
        for (MethodNode method : type.methods) {
            // The JDK calls newIncompleteFuture for every dependent, a library's too.
            if ((method.access & Opcodes.ACC_BRIDGE) == 0 && !method.name.equals("newIncompleteFuture")) {
                new ApplicationRewriter(type, method, isApplication, numbers, ordinals).rewriteMethod();
            }
        }
        if (ordinals.isEmpty()) {
            return null;
        }
        ClassWriter writer = new ClassWriter(reader, 0);
        type.accept(writer);
        return writer.toByteArray();
    }

    private void rewriteMethod() {
        int size = method.instructions.size();
        for (AbstractInsnNode instruction : method.instructions.toArray()) {
            if (instruction instanceof LineNumberNode number) {
                line = number.line;
            } else if (instruction instanceof MethodInsnNode call) {
                rewriteCall(call);
            } else if (instruction instanceof InvokeDynamicInsnNode lambda) {
                rewriteReference(lambda);
            }
        }
        if (method.instructions.size() > size) {
            method.maxStack += EXTRA_STACK;
            method.maxLocals += EXTRA_LOCALS;
        }
    }

    private void rewriteCall(MethodInsnNode call) {
        if (call.getOpcode() == Opcodes.INVOKESPECIAL) {
            // What super returns, the caller of the overriding method gets.
            if (isPlainConstruction(call)) {
                afterCall(call, site(Kind.CALL, "new"));
            }
        } else if (returnsFuture(call.desc)) {
            Kind stage = call.getOpcode() != Opcodes.INVOKESTATIC && ConstantPool.mayBeFuture(call.owner)
                    ? StageMethodTable.kind(call.name, call.desc)
                    : null;
            if (stage != null) {
                aroundStep(call, stage);
            } else if (StageMethodTable.isStaticJoin(call.owner, call.name)) {
                aroundStaticJoin(call);
            } else {
                afterCall(call, site(kindOfCall(call.owner), call.name));
            }
        }
    }

    /** Whether it ends {@code new SomeFuture()}, which leaves the future on the stack. */
    private static boolean isPlainConstruction(MethodInsnNode call) {
        AbstractInsnNode dup = call.getPrevious();
        return call.name.equals("<init>")
                && call.desc.equals("()V")
                && ConstantPool.mayBeFuture(call.owner)
                && dup != null
                && dup.getOpcode() == Opcodes.DUP
                && dup.getPrevious() != null
                && dup.getPrevious().getOpcode() == Opcodes.NEW;
    }

    private void afterCall(MethodInsnNode call, int site) {
        InsnList after = new InsnList();
        after.add(new InsnNode(Opcodes.DUP));
        after.add(hook(site, "returned", "(" + OBJECT + "I)V"));
        method.instructions.insert(call, after);
    }

    private void aroundStep(MethodInsnNode call, Kind kind) {
        int site = site(kind, call.name);
        int arguments = Type.getArgumentCount(call.desc);
        int step = method.maxLocals;
        // The arguments wait in local variables, while the hook gets a copy of the receiver that lies under them.
        InsnList before = new InsnList();
        for (int i = arguments; i > 0; i--) {
            before.add(new VarInsnNode(Opcodes.ASTORE, step + i));
        }
        before.add(new InsnNode(Opcodes.DUP));
        if (kind == Kind.JOIN) {
            before.add(new VarInsnNode(Opcodes.ALOAD, step + 1));
            before.add(hook(site, "beforePair", "(" + OBJECT + OBJECT + "I)" + OBJECT));
        } else {
            before.add(hook(site, "before", "(" + OBJECT + "I)" + OBJECT));
        }
        before.add(new VarInsnNode(Opcodes.ASTORE, step));
        for (int i = 1; i <= arguments; i++) {
            before.add(take(step + i));
            if (i == 1 && call.name.contains("Compose")) {
                before.add(new VarInsnNode(Opcodes.ALOAD, step));
                before.add(new MethodInsnNode(
                        Opcodes.INVOKESTATIC, HOOKS, "composing", "(" + FUNCTION + OBJECT + ")" + FUNCTION));
            }
        }
        around(call, before, site);
    }

    private void aroundStaticJoin(MethodInsnNode call) {
        int site = site(Kind.JOIN, call.name);
        InsnList before = new InsnList();
        before.add(new InsnNode(Opcodes.DUP));
        before.add(hook(site, "beforeAll", "([" + OBJECT + "I)" + OBJECT));
        before.add(new VarInsnNode(Opcodes.ASTORE, method.maxLocals));
        around(call, before, site);
    }

    private void around(MethodInsnNode call, InsnList before, int site) {
        InsnList after = new InsnList();
        after.add(new InsnNode(Opcodes.DUP));
        after.add(take(method.maxLocals));
        after.add(hook(site, "after", "(" + OBJECT + OBJECT + "I)V"));
        method.instructions.insertBefore(call, before);
        method.instructions.insert(call, after);
    }

    /** Makes a reference such as the one in {@code forEach(mailer::send)} return its future, for a hook to drop. */
    private void rewriteReference(InvokeDynamicInsnNode lambda) {
        int result = lambda.desc.indexOf(')') + 1;
        String dropping = lambda.desc.substring(result);
        String keeping = KEEPING.get(dropping);
        if (keeping != null
                && lambda.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                && lambda.bsm.getName().equals("metafactory")
                && lambda.bsmArgs[1] instanceof Handle target
                && returnsFuture(target.getDesc())) {
            lambda.name = keeping.endsWith("Supplier;") ? "get" : "apply";
            lambda.desc = lambda.desc.substring(0, result) + keeping;
            lambda.bsmArgs = new Object[] {returning(lambda.bsmArgs[0]), target, returning(lambda.bsmArgs[2])};
            int site = site(kindOfCall(target.getOwner()), target.getName());
            method.instructions.insert(lambda, hook(site, "dropping", "(" + keeping + "I)" + dropping));
        }
    }

    private static Type returning(Object methodType) {
        return Type.getMethodType(Type.getType(OBJECT), ((Type) methodType).getArgumentTypes());
    }

    private static boolean returnsFuture(String descriptor) {
        Type result = Type.getReturnType(descriptor);
        return result.getSort() == Type.OBJECT && ConstantPool.mayBeFuture(result.getInternalName());
    }

    private Kind kindOfCall(String owner) {
        return ConstantPool.mayBeFuture(owner) || isApplication.test(owner) ? Kind.CALL : Kind.LIBRARY_CALL;
    }

    private int site(Kind kind, String operation) {
        int ordinal = ordinals.merge(method.name + " " + operation, 1, Integer::sum) - 1;
        var frame = new StackTraceElement(type.name.replace('/', '.'), method.name, type.sourceFile, line);
        return numbers.applyAsInt(new FoundCall(kind, operation, frame, ordinal));
    }

    /** Loads a local variable and clears it, since the interpreter would keep its object alive to the method's end. */
    private static InsnList take(int variable) {
        InsnList load = new InsnList();
        load.add(new VarInsnNode(Opcodes.ALOAD, variable));
        load.add(new InsnNode(Opcodes.ACONST_NULL));
        load.add(new VarInsnNode(Opcodes.ASTORE, variable));
        return load;
    }

    private static InsnList hook(int site, String name, String descriptor) {
        InsnList call = new InsnList();
        call.add(new LdcInsnNode(site));
        call.add(new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, name, descriptor));
        return call;
    }
}
