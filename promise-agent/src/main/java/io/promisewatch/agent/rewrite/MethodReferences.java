package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.hook.ReferenceHooks;
import io.promisewatch.monitor.internal.capture.LambdaNames;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites the method references that yield a future, so that a stand-in from {@link ReferenceHooks} sees it. */
final class MethodReferences {
    private static final String PACKAGE = "Ljava/util/function/";

    /** For each functional interface that drops a result, the one that returns it. */
    private static final Map<String, String> KEEPING = Map.of(
            "Ljava/lang/Runnable;",
            PACKAGE + "Supplier;",
            PACKAGE + "Consumer;",
            PACKAGE + "Function;",
            PACKAGE + "BiConsumer;",
            PACKAGE + "BiFunction;",
            PACKAGE + "IntConsumer;",
            PACKAGE + "IntFunction;",
            PACKAGE + "LongConsumer;",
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
        if (!drops(lambda) && (!KEEPING.containsValue(interfaceOf(lambda)) || LambdaNames.isLambda(target.getName()))) {
            return null;
        }
        int opcode = target.getTag() == Opcodes.H_INVOKESTATIC ? Opcodes.INVOKESTATIC : Opcodes.INVOKEVIRTUAL;
        return new MethodInsnNode(opcode, target.getOwner(), target.getName(), target.getDesc());
    }

    /** Whether its interface's method returns nothing. */
    static boolean drops(InvokeDynamicInsnNode lambda) {
        return KEEPING.containsKey(interfaceOf(lambda));
    }

    /** Whether former ids knew it. */
    static boolean wasHookedFormerly(InvokeDynamicInsnNode lambda) {
        String type = interfaceOf(lambda);
        return drops(lambda) && !type.contains("/Int") && !type.contains("/Long");
    }

    static void rewrite(MethodNode method, InvokeDynamicInsnNode lambda, int site) {
        String written = interfaceOf(lambda);
        String keeping = KEEPING.get(written);
        if (keeping != null) {
            lambda.name = keeping.endsWith("Supplier;") ? "get" : "apply";
            lambda.desc = lambda.desc.substring(0, lambda.desc.indexOf(')') + 1) + keeping;
            lambda.bsmArgs =
                    new Object[] {returning(lambda.bsmArgs[0]), lambda.bsmArgs[1], returning(lambda.bsmArgs[2])};
        }
        String descriptor = "(" + (keeping != null ? keeping : written) + "I)" + written;
        method.instructions.insert(
                lambda,
                CallEditor.hook(ReferenceHooks.class, keeping != null ? "dropping" : "returning", descriptor, site));
    }

    private static String interfaceOf(InvokeDynamicInsnNode lambda) {
        return lambda.desc.substring(lambda.desc.indexOf(')') + 1);
    }

    private static Type returning(Object methodType) {
        return Type.getMethodType(Type.getType(CallEditor.OBJECT), ((Type) methodType).getArgumentTypes());
    }
}
