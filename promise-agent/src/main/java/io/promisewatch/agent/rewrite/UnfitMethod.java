package io.promisewatch.agent.rewrite;

import org.objectweb.asm.tree.MethodNode;

/** A method cannot have hooks without harm. The rest of its class can. */
@SuppressWarnings("serial") // it never leaves the rewriter
final class UnfitMethod extends RuntimeException {
    final String name;
    final String descriptor;

    UnfitMethod(MethodNode method, String reason) {
        super(reason);
        this.name = method.name;
        this.descriptor = method.desc;
    }
}
