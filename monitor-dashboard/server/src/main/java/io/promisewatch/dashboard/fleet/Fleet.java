package io.promisewatch.dashboard.fleet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.flow.CancellationSource;
import io.promisewatch.flow.CancellationToken;
import io.promisewatch.flow.Guard;
import io.promisewatch.flow.Poll;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.cloud.client.discovery.DiscoveryClient;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Keeps the set of instances up to date, and polls each in a loop of its own. Instances whose last poll failed queue
 * apart from the rest, so that any number of them can run into the timeout without delaying one that answers.
 */
@Component
public class Fleet implements SmartLifecycle {

    private static final Logger log = LoggerFactory.getLogger(Fleet.class);
    private static final int MAX_INSTANCES = 10_000;

    private final InstancePoller poller;
    private final PollSharing sharing;
    private final Duration interval;
    private final List<TargetSources.TargetSource> sources;
    private final boolean takesPushes;
    private final Guard answering;
    private final Guard failing;

    @GuardedBy("this")
    private final Map<TargetSources.TargetSource, List<PollTarget>> found = new HashMap<>();

    private final Map<String, PolledInstance> instances = new ConcurrentHashMap<>();

    @GuardedBy("this")
    private int announced = -1;

    @GuardedBy("this")
    private @Nullable CancellationSource running;

    Fleet(
            InstancePoller poller,
            PollSharing sharing,
            DashboardProperties properties,
            ObjectProvider<DiscoveryClient> registry) {
        this.sharing = sharing;
        this.takesPushes = properties.ingestToken() != null;
        this.poller = poller;
        this.interval = properties.pollInterval();
        this.sources = TargetSources.of(properties, InetAddress::getAllByName, registry.getIfAvailable());
        this.answering = Guard.of(properties.pollConcurrency());
        this.failing = Guard.of(properties.pollConcurrency());
    }

    /** Every instance that a replica polls, by URL. */
    public List<InstanceView> instances() {
        return sharing.merge(ownViews()).stream()
                .sorted(Comparator.comparing(InstanceView::url))
                .toList();
    }

    private Map<String, InstanceView> ownViews() {
        Map<String, InstanceView> views = new HashMap<>();
        instances.forEach((url, instance) -> views.put(url, instance.view));
        return views;
    }

    @Override
    public synchronized void start() {
        CancellationSource owner = new CancellationSource();
        running = owner;
        sources.forEach(source -> discover(source, owner.token()));
        if (sharing.isShared()) {
            Poll.flatCall(() -> Promise.async(() -> sharing.exchange(ownViews())))
                    .every(sharing.beat)
                    .cancelledBy(owner.token())
                    .until(reached -> false)
                    .done();
        }
    }

    @Override
    public synchronized void stop() {
        if (running != null) {
            running.cancel();
            running = null;
            if (sharing.isShared()) {
                sharing.leave();
            }
        }
        instances.values().forEach(instance -> instance.polling.cancel());
        instances.clear();
        found.clear();
    }

    @Override
    public synchronized boolean isRunning() {
        return running != null;
    }

    private void discover(TargetSources.TargetSource source, CancellationToken token) {
        AtomicBoolean answeredLast = new AtomicBoolean(true);
        Poll.flatCall(() -> Promise.async(source.targets())
                        .then(targets -> update(source, targets), failure -> {
                            if (answeredLast.get() && !token.isCancelled()) {
                                // Only the type: a registry's message may hold its URL, and that a password.
                                log.warn(
                                        "Cannot ask {} for instances: {}",
                                        source.name(),
                                        failure.getClass().getName());
                            }
                            return false;
                        })
                        .tap(answeredLast::set))
                .every(interval)
                .cancelledBy(token)
                .until(answered -> false)
                .done();
    }

    /** Starts and stops polling loops to match what the source found. Always true, which stands for "it answered". */
    private synchronized boolean update(TargetSources.TargetSource source, List<PollTarget> targets) {
        if (running == null || targets.equals(found.put(source, targets))) {
            return true;
        }
        Map<String, PollTarget> wanted = new LinkedHashMap<>();
        for (TargetSources.TargetSource each : sources) {
            found.getOrDefault(each, List.of()).forEach(target -> wanted.putIfAbsent(target.url(), target));
        }
        instances.forEach((url, instance) -> {
            if (!wanted.containsKey(url)) {
                instance.polling.cancel();
                instances.remove(url);
            }
        });
        for (PollTarget target : wanted.values()) {
            add(target);
        }
        if (found.size() == sources.size() && wanted.size() != announced) {
            announce(wanted.size());
        }
        return true;
    }

    @GuardedBy("this")
    private void add(PollTarget target) {
        PolledInstance known = instances.get(target.url());
        if (known != null) {
            known.target = target;
        } else if (instances.size() < MAX_INSTANCES) {
            PolledInstance added = new PolledInstance(target);
            instances.put(target.url(), added);
            poll(added);
        }
    }

    @GuardedBy("this")
    private void announce(int wanted) {
        announced = wanted;
        if (wanted == 0 && !takesPushes) {
            log.warn(
                    "There is no instance to poll. Set {}.instances[0].url, or an ingest-token for pushes",
                    DashboardProperties.PREFIX);
        } else if (wanted > MAX_INSTANCES) {
            log.warn("Found {} instances, and polling only {}", wanted, MAX_INSTANCES);
        } else {
            log.info("Instances to poll: {}", wanted);
        }
    }

    private void poll(PolledInstance instance) {
        CancellationToken token = instance.polling.token();
        // Timed from when the poll got its slot, which spreads the fleet's polls over the interval.
        AtomicLong started = new AtomicLong();
        Poll.flatCall(() -> (instance.isFailing() ? failing : answering).flatCall(token, () -> {
                    started.set(System.nanoTime());
                    if (sharing.isPolledByAnother(instance.target.url())) {
                        instance.forget();
                        return Promise.resolve(instance.view);
                    }
                    return poller.poll(instance);
                }))
                .every((polls, view) ->
                        Duration.ofNanos(Math.max(0, interval.toNanos() - (System.nanoTime() - started.get()))))
                .cancelledBy(token)
                .until(view -> false)
                .done();
    }
}
