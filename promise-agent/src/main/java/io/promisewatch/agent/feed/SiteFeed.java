package io.promisewatch.agent.feed;

import io.promisewatch.agent.hook.Feed;
import io.promisewatch.agent.hook.Waiters;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.capture.Hop;
import io.promisewatch.monitor.capture.Site;
import io.promisewatch.monitor.capture.Tracer;
import io.promisewatch.monitor.spi.FutureAgent;
import io.promisewatch.monitor.spi.PendingSource;
import io.promisewatch.monitor.spi.Recorder;
import io.promisewatch.monitor.spi.Rejection;
import io.promisewatch.monitor.trace.RequestContext;
import java.lang.ref.Reference;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Feeds what happens at one call site to whichever monitor is the default at that moment. */
record SiteFeed(Site site) implements Feed {

    /** Returns null for another copy's hop, and for a weakly held one that is gone. */
    static @Nullable Hop hop(@Nullable Object held) {
        return held instanceof Hop hop ? hop : held instanceof Reference<?> weak ? hop(weak.get()) : null;
    }

    private static Recorder recorder() {
        return (Recorder) Monitor.getDefault();
    }

    @Override
    public Object next(@Nullable Object parentHop) {
        Tracer tracer = recorder().tracer();
        Hop parent = hop(parentHop);
        return tracer.nextAt(parent != null ? parent : tracer.root(), site);
    }

    @Override
    public @Nullable Object promiseHop(CompletableFuture<?> future) {
        // A failed test for an interface is slow, and nearly every future is a plain one.
        return future.getClass() != CompletableFuture.class && future instanceof FutureAgent.FromPromise promise
                ? promise.promiseHop()
                : null;
    }

    @Override
    public boolean isTimed(Object hop) {
        return ((Hop) hop).isCaptured();
    }

    @Override
    public void settled(Object hop) {
        ((Hop) hop).settled();
    }

    @Override
    public Watch pending(Object hop, Supplier<Waiters> waiters) {
        PendingFuture source = new PendingFuture((Hop) hop, waiters);
        source.ticket = recorder().pending(source);
        return source;
    }

    @Override
    public Report failed(Throwable reason, Object originHop) {
        Hop origin = hop(originHop);
        Rejection rejection = recorder().rejected(reason, origin != null ? origin : Hop.NONE, false, null);
        rejection.fromFuture();
        return new FailedFuture(rejection);
    }

    private static final class PendingFuture implements Watch, PendingSource {
        private final Hop hop;
        private final Supplier<Waiters> waiters;
        private Ticket ticket = Ticket.NONE;

        PendingFuture(Hop hop, Supplier<Waiters> waiters) {
            this.hop = hop;
            this.waiters = waiters;
        }

        @Override
        public void waitersChanged() {
            ticket.waitersChanged();
        }

        @Override
        public void settled() {
            try {
                ticket.settled();
            } finally {
                // Were it collected before the monitor has heard, it would count as lost.
                Reference.reachabilityFence(this);
            }
        }

        @Override
        public Hop hop() {
            return hop;
        }

        @Override
        public @Nullable Supplier<RequestContext> context() {
            return null;
        }

        @Override
        public List<Waiter> waiters() {
            return waiters.get().list().stream()
                    .map(waiter -> new Waiter(
                            waiter instanceof Hop step ? step : Hop.NONE,
                            waiter instanceof Thread thread ? thread : null))
                    .toList();
        }

        @Override
        public boolean isFuture() {
            return true;
        }
    }

    private static final class FailedFuture implements Report {
        private final Rejection rejection;
        private boolean holding;

        FailedFuture(Rejection rejection) {
            this.rejection = rejection;
        }

        @Override
        public void handled() {
            rejection.handled();
        }

        @Override
        public void update(@Nullable Object lastHop, boolean held, @Nullable String discardedBy) {
            if (lastHop instanceof Hop last) {
                rejection.passed(last);
            }
            if (discardedBy != null) {
                rejection.discarded(discardedBy);
            }
            if (held && !holding) {
                rejection.hold();
            } else if (holding && !held) {
                rejection.release();
            }
            holding = held;
        }
    }
}
