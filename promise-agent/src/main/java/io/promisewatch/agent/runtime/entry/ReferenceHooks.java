package io.promisewatch.agent.runtime.entry;

import java.lang.invoke.CallSite;
import java.lang.invoke.ConstantCallSite;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup.ClassOption;
import java.lang.invoke.MethodType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of {@link ReferenceLinks} that may fail. */
public final class ReferenceHooks {
    private ReferenceHooks() {}

    /** Defines the reference's class in the way of the JDK. Returns null to leave that to the JDK itself. */
    public static @Nullable CallSite define(ReferenceLinks.Reference reference) throws Throwable {
        byte[] bytes = Objects.requireNonNull(ReferenceLinks.classFiles).of(reference);
        if (bytes == null) {
            return null;
        }
        MethodType factory = reference.factory();
        MethodHandles.Lookup own =
                reference.host().defineHiddenClass(bytes, true, ClassOption.NESTMATE, ClassOption.STRONG);
        MethodHandle constructor = own.findConstructor(own.lookupClass(), factory.changeReturnType(void.class));
        // One that captures nothing is one object, which programs rely on to remove a listener.
        return new ConstantCallSite(
                factory.parameterCount() == 0
                        ? MethodHandles.constant(factory.returnType(), constructor.invoke())
                        : constructor.asType(factory));
    }
}
