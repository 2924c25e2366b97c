package io.promisewatch.agent.analysis;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/** An instruction in an application's class that may yield a future, with what was found out before anything is changed. */
final class Candidate {
    private static final Set<String> FUNCTIONS = Set.of(
            "java/util/function/Supplier.get",
            "java/util/function/Function.apply",
            "java/util/function/BiFunction.apply",
            "java/util/concurrent/Callable.call");
    private static final Set<String> LOOKUPS =
            Set.of("get", "getOrDefault", "computeIfAbsent", "compute", "putIfAbsent");

    final MethodNode method;

    /** The call or the method reference. */
    final AbstractInsnNode instruction;

    /** The call, or for a reference the one that it makes. */
    final MethodInsnNode call;

    final @Nullable String resultType;
    final int line;
    final boolean isLookup;

    // The rest is filled in by the analysis.
    long uses;
    long usesOfTop;
    boolean handlerCapturesFuture;
    Set<FieldInsnNode> stores = Set.of();

    String key = "";
    String formerKey = "";

    private Candidate(
            MethodNode method,
            AbstractInsnNode instruction,
            MethodInsnNode call,
            @Nullable String resultType,
            int line) {
        this.method = method;
        this.instruction = instruction;
        this.call = call;
        this.resultType = resultType;
        this.line = line;
        this.isLookup = isLookup(call);
    }

    /** Returns null for any other instruction. */
    static @Nullable Candidate of(
            String owner, MethodNode method, AbstractInsnNode instruction, int line, FutureTypes types) {
        MethodInsnNode call = instruction instanceof InvokeDynamicInsnNode lambda
                ? MethodReferences.callOf(lambda)
                : instruction instanceof MethodInsnNode direct ? direct : null;
        // What super returns, the caller of the overriding method gets.
        if (call == null
                || (call.getOpcode() == Opcodes.INVOKESPECIAL
                        && !call.name.equals("<init>")
                        && !call.owner.equals(owner))) {
            return null;
        }
        String type = types.resultOf(call);
        if (type == null && call == instruction) {
            type = typeOfGenericResult(call, types);
        }
        return type != null || (call == instruction && types.isWanted(call))
                ? new Candidate(method, instruction, call, type, line)
                : null;
    }

    /** The compiler has erased a function's or a map's type, but it casts the result unless that is not used. */
    private static @Nullable String typeOfGenericResult(MethodInsnNode call, FutureTypes types) {
        boolean function = FUNCTIONS.contains(call.owner + "." + call.name);
        if (!function && !isLookup(call)) {
            return null;
        }
        AbstractInsnNode next = call.getNext();
        while (next != null && next.getOpcode() < 0) {
            next = next.getNext();
        }
        if (next instanceof TypeInsnNode cast && cast.getOpcode() == Opcodes.CHECKCAST) {
            return types.of(cast.desc);
        }
        return function && next != null && next.getOpcode() == Opcodes.POP ? FutureTypes.FUTURE : null;
    }

    private static boolean isLookup(MethodInsnNode call) {
        return call.owner.startsWith("java/util/") && call.owner.endsWith("Map") && LOOKUPS.contains(call.name);
    }

    boolean isConstructor() {
        return call.name.equals("<init>");
    }

    boolean standsInInitialiser() {
        return method.name.startsWith("<");
    }

    String operation() {
        return isConstructor() ? "new" : call.name;
    }

    /** Whether it is among the calls that former ids counted, which knew a future by the end of its type's name. */
    boolean wasHookedFormerly() {
        if (instruction instanceof InvokeDynamicInsnNode lambda && !MethodReferences.wasHookedFormerly(lambda)) {
            return false;
        }
        if (isConstructor()) {
            AbstractInsnNode dup = call.getPrevious();
            return call.desc.equals("()V")
                    && isNamedAsFuture(call.owner + ";")
                    && dup != null
                    && dup.getOpcode() == Opcodes.DUP;
        }
        return call.getOpcode() != Opcodes.INVOKESPECIAL && !call.desc.contains(")[") && isNamedAsFuture(call.desc);
    }

    private static boolean isNamedAsFuture(String descriptor) {
        return descriptor.endsWith("Future;") || descriptor.endsWith("CompletionStage;");
    }
}
