package io.promisewatch.agent.hook;

import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/** The agent's note on a future that application code has been handed. Other futures have none, and cost nothing. */
final class Tag {
    /*
     * A step costs one tag of 32 bytes and one compare-and-set; everything else waits in a Fate until it is needed.
     *
     * Two races are settled the same way: each side writes, fences, and then reads what the other writes, so at least
     * one sees both. Whoever tags a future then reads its result, and whoever completes it then reads its tag. Whoever
     * attaches a step sets the parent's flags, tags the step and then looks for the parent's failure, and whoever
     * records that failure then reads the flags. Both may act, so all that follows is idempotent.
     */
    private static final AtomicReferenceFieldUpdater<Tag, Fate> FATE =
            AtomicReferenceFieldUpdater.newUpdater(Tag.class, Fate.class, "fate");
    private static final int MAX_WALK = 128;

    /** Null for a future that a library derived from a tagged one: it only carries the trace, until it is handed out. */
    final @Nullable Site site;

    /** The monitor's record of its step, or a weak reference to that. */
    final Object hop;

    private final boolean timed;

    /** Until it completes: the tag of the future that it waits for, or an array of those of a combinator's inputs. */
    @Nullable
    Object upstream;

    /** A step of the application's takes its failure on. */
    boolean continued;

    /** The application has attached a handler, or has read the failure. */
    boolean handled;

    /** The next dependent is the application's. Threads that race here only make the agent do some work twice. */
    boolean attaching;

    private volatile @Nullable Fate fate;

    Tag(@Nullable Site site, Object hop, boolean timed) {
        this.site = site;
        this.hop = hop;
        this.timed = timed;
    }

    /** Returns the future's tag, if the application has been handed it. */
    static @Nullable Tag handed(@Nullable Object stage) {
        Tag tag = stage instanceof CompletableFuture<?> future ? Internals.tag(future) : null;
        return tag == null || tag.site == null ? null : tag;
    }

    Fate fate() {
        if (fate == null) {
            FATE.compareAndSet(this, null, new Fate(this, Objects.requireNonNull(site), null));
        }
        return Objects.requireNonNull(fate);
    }

    /** To be called before it is installed, which publishes this. */
    void watch(Feed.Watch watch) {
        FATE.lazySet(this, new Fate(this, Objects.requireNonNull(site), watch));
    }

    /** Puts it on the future, unless that has been handed out already. */
    void install(CompletableFuture<?> future) {
        for (Tag known = null; !Internals.replaceTag(future, known, this); ) {
            known = Internals.tag(future);
            if (known != null && known.site != null) {
                endWatch();
                return;
            }
        }
        Object result = Internals.result(future);
        if (result != null) {
            completed(result);
        }
    }

    void completed(@Nullable Object result) {
        Object from = upstream;
        if (timed || fate != null || from instanceof Tag[] || Internals.exception(result) != null) {
            completedWithNews(result, from);
        }
        upstream = null;
    }

    private void completedWithNews(@Nullable Object result, @Nullable Object from) {
        Feed feed = timed && site != null ? site.feed() : null;
        if (feed != null) {
            feed.settled(hop);
        }
        endWatch();
        Failure failure = Failure.of(result);
        Fate known = fate;
        if (failure != null || (known != null && known.failure != null)) {
            fate().failed(failure);
        }
        // After its own failure has counted, so that one which it takes on is never without an end.
        if (from instanceof Tag parent) {
            parent.changed();
            parent.left();
        } else if (from instanceof Tag[] inputs && site != null && claim(inputs)) {
            for (Tag input : inputs) {
                input.fate().joinEnded(site.operation, failure);
            }
        }
    }

    private synchronized boolean claim(Tag[] inputs) {
        boolean first = upstream == inputs;
        upstream = null;
        return first;
    }

    private void endWatch() {
        Fate known = fate;
        Feed.Watch watch = known == null ? null : known.watch;
        if (known != null && watch != null) {
            watch.settled();
            known.watch = null;
        }
    }

    /** To be called after a fence, when its flags or its dependents have changed. */
    void changed() {
        Fate known = fate;
        if (known != null) {
            Feed.Watch watch = known.watch;
            if (watch != null) {
                watch.waitersChanged();
            }
            if (known.failure != null) {
                known.review();
            }
        }
    }

    void handle() {
        handled = true;
        VarHandle.fullFence();
        changed();
    }

    /** A dependent has been attached. Returns whether it is a library's. */
    boolean attached() {
        if (attaching) {
            attaching = false;
            return false;
        }
        if (site != null && !isConsumed()) {
            fate().takenByLibrary();
            changed();
        }
        return true;
    }

    /** It is about to be completed from outside, so a failure of what it waits for will go nowhere. */
    void forcing(String method) {
        if (upstream instanceof Tag parent) {
            String timeout = fate().timeout;
            parent.fate().abandoned(timeout != null ? timeout : method);
        }
    }

    /** Has the source of its chain count its waiters again, since one may have been cancelled or timed out. */
    void left() {
        Tag step = this;
        for (int i = 0; i < MAX_WALK && step.upstream instanceof Tag parent; i++) {
            step = parent;
        }
        step.changed();
    }

    /** Lists a failure that came when the future was complete already. */
    void late(Throwable thrown, boolean ownTask, boolean cancelled) {
        Fate known = fate;
        String timeout = known == null ? null : known.timeout;
        if (site != null && (ownTask || timeout != null)) {
            Failure.discard(thrown, site, hop, cancelled ? "cancel" : timeout != null ? timeout : "complete");
        }
    }

    /** Whether a library has attached something since the application got it. */
    boolean isConsumed() {
        Fate known = fate;
        return known != null && known.takenByLibrary;
    }

    boolean isHandedOver() {
        Fate known = fate;
        return known != null && known.handedOver;
    }
}
