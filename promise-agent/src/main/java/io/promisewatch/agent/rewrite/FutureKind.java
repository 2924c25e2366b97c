package io.promisewatch.agent.rewrite;

import java.util.List;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * One kind of future that the agent watches. A kind is one package: this interface, which says what to rewrite, and a
 * {@code hook} package with the {@link FutureModel} that reads such a future at run time. If anything here throws, that
 * kind alone is switched off.
 */
public interface FutureKind {
    /** A result of {@link #traitsOf}: the call gets no hook. */
    int UNWATCHED = 1 << 31;

    /** A result of {@link #traitsOf}: the constructor gets a hook, which constructors otherwise do not. */
    int WATCHED = 1 << 30;

    /** Returns the name that messages, settings and reports use. */
    String name();

    /** Returns the changes to the kind's own classes. The JDK's are made at once, and a library's when it is loaded. */
    List<ClassPatch> patches();

    /** Registers its models with {@link FutureModels}, once the JDK's classes are patched. */
    void start();

    /** Whether a call that returns this type, given by its internal name, or a subtype may yield such a future. */
    boolean knows(String type);

    /** Returns what it knows of a call that yields a future of any kind, as {@link CallTraits}. */
    default int traitsOf(FoundCall call) {
        return 0;
    }

    /** Whether it wants to {@link #rewrite} a call that returns no future. */
    default boolean wants(MethodInsnNode call) {
        return false;
    }

    /** Writes hooks of its own around a call. With false, the call gets the usual hook after it. */
    default boolean rewrite(CallEditor call) {
        return false;
    }
}
