package io.promisewatch.agent;

import io.promisewatch.agent.hook.HookedCall;
import io.promisewatch.agent.hook.MonitorPort;
import io.promisewatch.agent.rewrite.FoundCall;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Numbers the call sites of one class loader's classes, and knows their monitor. It keeps neither alive. */
final class LoaderSites implements ToIntFunction<FoundCall> {
    private final WeakReference<ClassLoader> loader;
    private final MonitorLinks links;

    /** A class that is retransformed gets the same numbers again. Guarded by this. */
    private final Map<String, Integer> numbers = new HashMap<>();

    private volatile WeakReference<@Nullable BiFunction<StackTraceElement, String, MonitorPort>> link =
            new WeakReference<>(null);

    private LoaderSites(ClassLoader loader, MonitorLinks links) {
        this.loader = new WeakReference<>(loader);
        this.links = links;
    }

    @Override
    public synchronized int applyAsInt(FoundCall site) {
        return numbers.computeIfAbsent(
                site.kind() + " " + site.frame() + " " + site.call(),
                key -> HookedCall.register(site.kind(), site.operation(), () -> feed(site)));
    }

    private @Nullable MonitorPort feed(FoundCall site) {
        BiFunction<StackTraceElement, String, MonitorPort> known = link.get();
        ClassLoader alive = loader.get();
        if (known == null && alive != null) {
            known = links.visibleFrom(alive);
            link = new WeakReference<>(known);
        }
        return known == null ? null : known.apply(site.frame(), site.call());
    }

    private synchronized void release() {
        numbers.values().forEach(HookedCall::release);
    }

    /** Finds a loader's sites by identity, and frees those of the loaders that are gone. */
    static final class Registry {
        private final List<LoaderSites> all = new ArrayList<>();
        private final MonitorLinks links;

        Registry(MonitorLinks links) {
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
            LoaderSites sites = new LoaderSites(loader, links);
            all.add(sites);
            return sites;
        }
    }
}
