package io.promisewatch.agent;

import io.promisewatch.agent.rewrite.JdkRewriter;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Has {@code CompletableFuture} rewritten: as it is loaded, and again whenever another agent retransforms it. */
final class JdkTransformer implements ClassFileTransformer {
    /** The classes seen so far, and whether each was still to be loaded then: only such a one can take a field. */
    private final Map<String, Boolean> inTime = new ConcurrentHashMap<>();

    /** The JVM swallows what a transformer throws. */
    private volatile @Nullable RuntimeException failure;

    private JdkTransformer() {}

    /** Throws if a class is not as expected. The hooks that are in place by then do nothing without tagged futures. */
    static void install(Instrumentation instrumentation) throws ClassNotFoundException, UnmodifiableClassException {
        JdkTransformer transformer = new JdkTransformer();
        instrumentation.addTransformer(transformer, true);
        for (String name : JdkRewriter.CLASSES) {
            Class<?> type = Class.forName(name.replace('/', '.'), false, null);
            if (!transformer.inTime.containsKey(name)) {
                instrumentation.retransformClasses(type);
            }
            RuntimeException failure = transformer.failure;
            if (failure != null) {
                throw failure;
            }
        }
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (loader != null || name == null || !JdkRewriter.CLASSES.contains(name)) {
            return null;
        }
        Boolean known = inTime.putIfAbsent(name, redefined == null);
        try {
            return JdkRewriter.rewrite(bytes, known != null ? known : redefined == null);
        } catch (RuntimeException e) {
            failure = e;
            return null;
        }
    }
}
