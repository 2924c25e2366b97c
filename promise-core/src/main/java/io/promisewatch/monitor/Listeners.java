package io.promisewatch.monitor;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongFunction;

/** Takes incidents to the user's listeners, each through a queue of its own. */
final class Listeners {
    private static final int MAX_BACKLOG_WITH_DETAILS = 1_024;

    private record Subscription(IncidentListener listener, Courier courier) {}

    private final List<Subscription> subscriptions = new CopyOnWriteArrayList<>();
    private final AtomicLong dropped = new AtomicLong();
    private final IncidentLog log;

    Listeners(IncidentLog log) {
        this.log = log;
    }

    void add(IncidentListener listener) {
        AtomicBoolean hasFailed = new AtomicBoolean();
        subscriptions.add(new Subscription(listener, new Courier("listener", failure -> {
            if (!hasFailed.getAndSet(true)) {
                log.failure("Listener " + listener.getClass().getName(), failure);
            }
        })));
    }

    void remove(IncidentListener listener) {
        for (Subscription subscription : List.copyOf(subscriptions)) {
            if (subscription.listener.equals(listener)) {
                subscriptions.remove(subscription);
                subscription.courier.close();
            }
        }
    }

    /** Queues an event for each of the incidents. Their state says which. */
    void announce(long count, LongFunction<Incident> incidents) {
        for (Subscription subscription : subscriptions) {
            long sent = 0;
            while (sent < count && send(subscription, incidents.apply(sent))) {
                sent++;
            }
            dropped.addAndGet(count - sent);
        }
    }

    private static boolean send(Subscription to, Incident full) {
        Incident incident = to.courier.backlog() < MAX_BACKLOG_WITH_DETAILS ? full : full.withoutDetails();
        return to.courier.offer(() -> {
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

    void await(long deadline) {
        subscriptions.forEach(subscription -> subscription.courier.await(deadline));
    }

    void close() {
        subscriptions.forEach(subscription -> dropped.addAndGet(subscription.courier.abandon()));
    }
}
