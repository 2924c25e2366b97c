package io.promisewatch.agent.analysis;

import io.promisewatch.agent.runtime.rules.CallTraits;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.tree.MethodInsnNode;

/** What a kind of future knows of its library's types and methods. */
public interface KindFacts {
    /** A result of {@link #traitsOf}: the call gets no hook. */
    long UNWATCHED = 1L << 63;

    /** A result of {@link #traitsOf}: the constructor gets a hook, which constructors otherwise do not. */
    long WATCHED = 1L << 62;

    /** Whether a call that returns this type, given by its internal name, or a subtype may yield such a future. */
    boolean knows(String type);

    /**
     * Says what a method of its futures does. It is asked about every call, since one may be on any subtype, so look at the
     * owner too if other types use the name in another sense. With null, {@code Future}'s methods and {@code await} have their
     * usual roles, and any other counts as a step if it returns a future, and else as passing it on.
     *
     * <p>If a method reads or completes the future and also returns it, give it that role here, and {@link CallTraits#SELF}
     * in {@link #traitsOf}. Otherwise a call that ignores its result counts as a drop.
     */
    default @Nullable MethodRole roleOf(MethodInsnNode call) {
        return null;
    }

    /** Returns what it knows of a call that yields a future of any kind, as {@link CallTraits}. */
    default long traitsOf(FoundCall call) {
        return 0;
    }

    /** Whether it wants to write a hook at a call that returns no future. */
    default boolean wants(MethodInsnNode call) {
        return false;
    }
}
