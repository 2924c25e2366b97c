package io.promisewatch.agent;

import io.promisewatch.agent.hook.AgentLog;
import io.promisewatch.agent.rewrite.ApplicationRewriter;
import io.promisewatch.agent.rewrite.ConstantPool;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.OwnNames;
import io.promisewatch.monitor.internal.support.Threads;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;

/** Has the application's classes rewritten. It sees every class that the JVM loads, so it says no cheaply. */
final class ApplicationTransformer implements ClassFileTransformer {
    private static final int MAX_NAMED = 5;

    private final ClassLoader own = ApplicationTransformer.class.getClassLoader();
    private final ClassLoader platform = ClassLoader.getPlatformClassLoader();
    private final FrameFilter filter;
    private final LoaderSites.Registry sites;
    private final AtomicInteger leftAlone = new AtomicInteger();

    ApplicationTransformer(FrameFilter filter, MonitorLinks links) {
        this.filter = filter;
        this.sites = new LoaderSites.Registry(links);
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (loader == null || loader == platform || loader == own) {
            return null;
        }
        try {
            // A class loader need not say which class it defines.
            return isApplication(name != null ? name : new ClassReader(bytes).getClassName())
                            && ConstantPool.mentionsFutures(bytes)
                    ? ApplicationRewriter.rewrite(bytes, this::isApplication, sites.of(loader))
                    : null;
        } catch (RuntimeException | LinkageError | StackOverflowError e) {
            leftAlone(String.valueOf(name), e);
            return null;
        }
    }

    private boolean isApplication(String name) {
        String dotted = name.replace('/', '.');
        // The filter knows only the agent's own copy of the core.
        return !OwnNames.inCore(OwnNames.CORE, dotted) && filter.isApplication(dotted);
    }

    private void leftAlone(String name, Throwable reason) {
        int count = leftAlone.incrementAndGet();
        if (count <= MAX_NAMED) {
            AgentLog.say("left class " + name.replace('/', '.') + " alone (" + count
                    + " so far), so the futures that it drops are not seen: " + reason);
        } else if (count == MAX_NAMED + 1) {
            Runnable total = () -> AgentLog.say("left " + leftAlone.get() + " classes alone in all");
            try {
                Runtime.getRuntime().addShutdownHook(Threads.daemon("agent-exit", total));
            } catch (IllegalStateException ending) {
                total.run();
            }
        }
    }
}
