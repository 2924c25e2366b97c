package io.promisewatch.agent.runtime.entry;

import io.promisewatch.agent.runtime.state.HookedCall;
import java.lang.invoke.CallSite;
import java.lang.invoke.LambdaMetafactory;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Links the method references that yield a future, as in {@code ids.forEach(mailer::send)}: no call of the application's
 * ever has that future, so the line of the reference answers for it. The reference's one method is the place of that
 * call, so the hook is written into it, as it is after any other call.
 */
public final class ReferenceLinks {
    static volatile @Nullable ClassFiles classFiles;

    /**
     * A method reference, as the JVM describes it to {@link LambdaMetafactory#metafactory}.
     *
     * @param site the number of its {@link HookedCall}
     */
    public record Reference(
            MethodHandles.Lookup host,
            String method,
            MethodType factory,
            MethodType erased,
            MethodHandle target,
            MethodType written,
            int site) {}

    /** Writes class files, for which the hooks have no library. */
    public interface ClassFiles {
        /** Returns null if the reference is left to the JDK. */
        byte @Nullable [] of(Reference reference);
    }

    private ReferenceLinks() {}

    public static void writeClassesWith(ClassFiles writer) {
        classFiles = writer;
    }

    /** The bootstrap method. Where the agent declines or fails, the JDK links the reference as it always does. */
    public static CallSite link(
            MethodHandles.Lookup host,
            String method,
            MethodType factory,
            MethodType erased,
            MethodHandle target,
            MethodType written,
            int site)
            throws Throwable {
        CallSite hooked = ReferenceHooks.define(new Reference(host, method, factory, erased, target, written, site));
        return hooked != null ? hooked : LambdaMetafactory.metafactory(host, method, factory, erased, target, written);
    }
}
