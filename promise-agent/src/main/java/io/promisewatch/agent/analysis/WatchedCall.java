package io.promisewatch.agent.analysis;

import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A call that needs a hook.
 *
 * @param instruction the call, or the method reference that makes it
 * @param usesOfTop what the code does with the last argument, or with the receiver of a call that has none
 */
public record WatchedCall(
        MethodNode method, AbstractInsnNode instruction, FoundCall call, long usesOfTop, FoundSite site) {}
