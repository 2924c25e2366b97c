package io.promisewatch.agent.analysis;

import io.promisewatch.agent.runtime.rules.CallTraits;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * A call, or a method reference, that yields a future.
 *
 * @param instruction the call; for a reference, one that stands in no method
 * @param ownerType the known future type that the class of the method is or extends, if any
 * @param resultType the same for its result, and for a constructor for its class
 * @param uses what the code does with the result, as {@link CallTraits}
 * @param handlerCapturesFuture whether one of its arguments is a lambda that has captured a future
 */
public record FoundCall(
        MethodInsnNode instruction,
        @Nullable String ownerType,
        @Nullable String resultType,
        long uses,
        boolean handlerCapturesFuture) {

    /** Returns the name of the method; {@code <init>} for a constructor. */
    public String name() {
        return instruction.name;
    }

    public boolean isConstructor() {
        return name().equals("<init>");
    }

    public boolean isStatic() {
        return instruction.getOpcode() == Opcodes.INVOKESTATIC;
    }

    /** Whether the code does any of these with the result. */
    public boolean isUsed(long anyOf) {
        return (uses & anyOf) != 0;
    }
}
