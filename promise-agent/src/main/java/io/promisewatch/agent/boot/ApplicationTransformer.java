package io.promisewatch.agent.boot;

import io.promisewatch.agent.rewrite.ApplicationRewriter;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.jdk.AgentLog;
import io.promisewatch.monitor.internal.capture.FrameFilter;
import io.promisewatch.monitor.internal.capture.OwnNames;
import io.promisewatch.monitor.internal.support.ClassBytes;
import io.promisewatch.monitor.internal.support.RealRuntime;
import io.promisewatch.monitor.internal.support.Threads;
import java.io.IOException;
import java.lang.instrument.ClassFileTransformer;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.analysis.AnalyzerException;

/** Has the application's classes rewritten. It sees every class that the JVM loads, so it says no cheaply. */
final class ApplicationTransformer implements ClassFileTransformer {
    private static final int MAX_NAMED = 5;

    private final ClassLoader own = ApplicationTransformer.class.getClassLoader();
    private final ClassLoader platform = ClassLoader.getPlatformClassLoader();
    private final List<FutureKind> kinds;
    private final FrameFilter filter;
    private final LoaderSites.Registry sites;
    private final AtomicInteger leftAlone = new AtomicInteger();
    private final Set<String> named = ConcurrentHashMap.newKeySet();

    ApplicationTransformer(List<FutureKind> kinds, List<FutureKind> allKinds, FrameFilter filter, MonitorLinks links) {
        this.kinds = kinds;
        this.filter = filter;
        this.sites = new LoaderSites.Registry(kinds, allKinds, links);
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
            String dotted = (name != null ? name : new ClassReader(bytes).getClassName()).replace('/', '.');
            if (!isApplication(dotted, domain, loader)) {
                return null;
            }
            return rewrite(dotted, bytes, loader);
        } catch (RuntimeException | LinkageError e) {
            leftAlone(String.valueOf(name), e.toString());
            return null;
        }
    }

    /** Returns null if nothing changes. */
    private byte @Nullable [] rewrite(String name, byte[] bytes, ClassLoader loader) {
        try {
            LoaderSites ofLoader = sites.of(loader);
            byte[] rewritten = new ApplicationRewriter(kinds, ofLoader.types, this::isApplication, ofLoader)
                    .rewrite(bytes, (method, reason) -> say("method " + name + "." + method, reason));
            if (rewritten != null) {
                HookClasses.requireVisibleFrom(loader);
            }
            return rewritten;
        } catch (AnalyzerException | RuntimeException | LinkageError | StackOverflowError e) {
            leftAlone(name, e.toString());
            return null;
        }
    }

    /** Whether a class that is loaded already would change. Even if it did not, its running methods would lose their lines. */
    boolean mayRewrite(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        if (loader == null
                || loader == platform
                || loader == own
                || !isApplication(type.getName(), type.getProtectionDomain(), loader)) {
            return false;
        }
        try {
            return rewrite(type.getName(), ClassBytes.of(type.getName(), loader), loader) != null;
        } catch (IOException | RuntimeException e) {
            return true;
        }
    }

    private boolean isApplication(String name, @Nullable ProtectionDomain domain, ClassLoader loader) {
        CodeSource source = domain == null ? null : domain.getCodeSource();
        // The filter knows only the agent's own copy of the core.
        return !OwnNames.inCore(OwnNames.CORE, name)
                && filter.isApplication(name, source == null ? null : source.getLocation(), loader);
    }

    /** For the owner of a method that an application's class calls. */
    private boolean isApplication(String internalName) {
        String name = internalName.replace('/', '.');
        return !OwnNames.inCore(OwnNames.CORE, name) && filter.isApplication(name);
    }

    void leftAlone(String name, String reason) {
        say("class " + name.replace('/', '.'), reason);
    }

    private void say(String what, String reason) {
        // A class is rewritten again whenever it is retransformed.
        if (named.contains(what)) {
            return;
        }
        int count = leftAlone.incrementAndGet();
        if (count <= MAX_NAMED) {
            named.add(what);
            AgentLog.say("left " + what + " alone (" + count + " so far), so the futures that it drops are not seen: "
                    + reason);
        } else if (count == MAX_NAMED + 1) {
            Runnable total = () -> AgentLog.say("left " + leftAlone.get() + " classes alone in all");
            try {
                RealRuntime.get().addShutdownHook(Threads.daemon("agent-exit", total));
            } catch (IllegalStateException ending) {
                total.run();
            }
        }
    }
}
