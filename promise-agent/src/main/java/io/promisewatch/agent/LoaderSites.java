package io.promisewatch.agent;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.hook.HookedCall;
import io.promisewatch.agent.hook.MonitorPort;
import io.promisewatch.agent.rewrite.FoundSite;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.rewrite.FutureTypes;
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

    private LoaderSites(ClassLoader loader, List<FutureKind> kinds, MonitorLinks links) {
        this.types = new FutureTypes(kinds, loader);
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

        Registry(List<FutureKind> kinds, MonitorLinks links) {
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
            LoaderSites sites = new LoaderSites(loader, kinds, links);
            all.add(sites);
            return sites;
        }
    }
}
