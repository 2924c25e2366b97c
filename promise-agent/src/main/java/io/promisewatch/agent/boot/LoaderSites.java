package io.promisewatch.agent.boot;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.analysis.FoundSite;
import io.promisewatch.agent.analysis.FutureTypes;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.state.HookedCall;
import io.promisewatch.agent.runtime.state.MonitorPort;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Numbers the call sites of one class loader's classes, and knows their monitor. It keeps neither alive. */
final class LoaderSites implements ToIntFunction<FoundSite> {
    final FutureTypes types;

    private final WeakReference<ClassLoader> loader;
    private final MonitorLinks links;

    /** A class that is retransformed gets the same numbers again. */
    @GuardedBy("this")
    private final Map<String, Integer> numbers = new HashMap<>();

    private volatile WeakReference<@Nullable BiFunction<StackTraceElement, List<String>, MonitorPort>> link =
            new WeakReference<>(null);

    private LoaderSites(ClassLoader loader, FutureTypes types, MonitorLinks links) {
        this.types = types;
        this.loader = new WeakReference<>(loader);
        this.links = links;
    }

    @Override
    public synchronized int applyAsInt(FoundSite site) {
        return numbers.computeIfAbsent(
                site.traits() + " " + site.frame() + " " + site.key(),
                key -> HookedCall.register(site.traits(), site.operation(), site.frame(), () -> port(site)));
    }

    private @Nullable MonitorPort port(FoundSite site) {
        BiFunction<StackTraceElement, List<String>, MonitorPort> known = link.get();
        ClassLoader alive = loader.get();
        if (known == null && alive != null) {
            known = links.visibleFrom(alive);
            link = new WeakReference<>(known);
        }
        return known == null
                ? null
                : known.apply(site.frame(), List.of(site.operation(), site.key(), site.formerKey()));
    }

    private synchronized void release() {
        numbers.values().forEach(HookedCall::release);
    }

    /** Finds a loader's sites by identity, and frees those of the loaders that are gone. */
    static final class Registry {
        private final List<LoaderSites> all = new ArrayList<>();
        private final MonitorLinks links;

        private final List<FutureKind> kinds;
        private final List<FutureKind> allKinds;

        Registry(List<FutureKind> kinds, List<FutureKind> allKinds, MonitorLinks links) {
            this.allKinds = allKinds;
            this.kinds = kinds;
            this.links = links;
        }

        synchronized LoaderSites of(ClassLoader loader) {
            for (int i = all.size() - 1; i >= 0; i--) {
                ClassLoader known = all.get(i).loader.get();
                if (known == loader) {
                    return all.get(i);
                }
                if (known == null) {
                    all.remove(i).release();
                }
            }
            LoaderSites sites = new LoaderSites(loader, new FutureTypes(kinds, allKinds, loader), links);
            all.add(sites);
            return sites;
        }
    }
}
