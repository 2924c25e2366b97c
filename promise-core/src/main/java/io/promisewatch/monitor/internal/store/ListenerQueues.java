package io.promisewatch.monitor.internal.store;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentListener;
import io.promisewatch.monitor.internal.log.IncidentLog;
import io.promisewatch.monitor.internal.support.DeliveryQueue;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;

/** Takes incidents to the user's listeners, each through a queue of its own. */
public final class ListenerQueues {
    private static final int MAX_BACKLOG_WITH_DETAILS = 1_024;

    private record Subscription(IncidentListener listener, DeliveryQueue queue) {}

    /** Makes the incidents of one announcement, each only when a queue has room for it. */
    @FunctionalInterface
    interface Members {
        Incident get(long index, boolean detailed);
    }

    private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
    private final AtomicLong dropped = new AtomicLong();
    private final IncidentLog log;

    public ListenerQueues(IncidentLog log) {
        this.log = log;
    }

    public void add(IncidentListener listener) {
        AtomicBoolean hasFailed = new AtomicBoolean();
        subscriptions.add(new Subscription(listener, new DeliveryQueue("listener", failure -> {
            if (!hasFailed.getAndSet(true)) {
                log.failure("Listener " + listener.getClass().getName(), failure);
            }
        })));
    }

    public void remove(IncidentListener listener) {
        for (Subscription subscription : List.copyOf(subscriptions)) {
            if (subscription.listener.equals(listener)) {
                subscriptions.remove(subscription);
                subscription.queue.close();
            }
        }
    }

    /** Queues an event for each of the incidents. Their state says which. */
    void announce(long count, Members incidents) {
        for (Subscription subscription : subscriptions) {
            long sent = 0;
            while (sent < count && send(subscription, incidents, sent)) {
                sent++;
            }
            dropped.addAndGet(count - sent);
        }
    }

    private static boolean send(Subscription to, Members incidents, long index) {
        Incident incident = incidents.get(index, to.queue.backlog() < MAX_BACKLOG_WITH_DETAILS);
        return to.queue.offer(() -> {
            switch (incident.state()) {
                case OPEN -> to.listener.reported(incident);
                case HANDLED -> to.listener.handled(incident);
                case LOST -> to.listener.lost(incident);
            }
        });
    }

    long dropped() {
        return dropped.get();
    }

    public void await(long deadline) {
        subscriptions.forEach(subscription -> subscription.queue.await(deadline));
    }

    public void close() {
        subscriptions.forEach(subscription -> dropped.addAndGet(subscription.queue.abandon()));
    }
}
