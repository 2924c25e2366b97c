package io.promisewatch.agent.analysis;

import org.objectweb.asm.tree.MethodNode;

/** A method cannot have hooks without harm. The rest of its class can. */
@SuppressWarnings("serial") // it never leaves the rewriter
public final class UnfitMethod extends RuntimeException {
    public final String name;
    public final String descriptor;

    public UnfitMethod(MethodNode method, String reason) {
        super(reason);
        this.name = method.name;
        this.descriptor = method.desc;
    }
}
