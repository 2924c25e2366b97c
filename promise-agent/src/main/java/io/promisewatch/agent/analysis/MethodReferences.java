package io.promisewatch.agent.analysis;

import io.promisewatch.monitor.internal.capture.LambdaNames;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Finds the method references that yield a future. */
final class MethodReferences {
    private static final String PACKAGE = "Ljava/util/function/";

    /** The functional interfaces that drop a result. */
    private static final Set<String> DROPPING = Set.of(
            "Ljava/lang/Runnable;",
            PACKAGE + "Consumer;",
            PACKAGE + "BiConsumer;",
            PACKAGE + "IntConsumer;",
            PACKAGE + "LongConsumer;");

    private static final Set<String> RETURNING = Set.of(
            PACKAGE + "Supplier;",
            PACKAGE + "Function;",
            PACKAGE + "BiFunction;",
            PACKAGE + "IntFunction;",
            PACKAGE + "LongFunction;");

    private MethodReferences() {}

    /** Returns the call that the reference makes, or null if it is no reference that can be rewritten. */
    static @Nullable MethodInsnNode callOf(InvokeDynamicInsnNode lambda) {
        if (!lambda.bsm.getOwner().equals("java/lang/invoke/LambdaMetafactory")
                || !lambda.bsm.getName().equals("metafactory")
                || !(lambda.bsmArgs[1] instanceof Handle target)
                || target.getTag() == Opcodes.H_NEWINVOKESPECIAL) {
            return null;
        }
        // A lambda's own calls have their hooks.
        if (!drops(lambda) && (!RETURNING.contains(interfaceOf(lambda)) || LambdaNames.isLambda(target.getName()))) {
            return null;
        }
        int opcode = target.getTag() == Opcodes.H_INVOKESTATIC ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
        return new MethodInsnNode(opcode, target.getOwner(), target.getName(), target.getDesc());
    }

    /** Whether its interface's method returns nothing. */
    static boolean drops(InvokeDynamicInsnNode lambda) {
        return DROPPING.contains(interfaceOf(lambda));
    }

    /** Whether former ids knew it. */
    static boolean wasHookedFormerly(InvokeDynamicInsnNode lambda) {
        String type = interfaceOf(lambda);
        return drops(lambda) && !type.contains("/Int") && !type.contains("/Long");
    }

    private static String interfaceOf(InvokeDynamicInsnNode lambda) {
        return lambda.desc.substring(lambda.desc.indexOf(')') + 1);
    }
}
