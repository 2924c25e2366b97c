package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.jit.DontInline;
import io.promisewatch.agent.runtime.rules.End;
import io.promisewatch.agent.runtime.rules.Rule;
import io.promisewatch.agent.runtime.rules.Standing;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What has happened to a future besides the usual: the part of its {@link FutureTag} that most futures never need. */
public final class FutureState {
    final FutureTag tag;

    /** The timeout method that was called on it. */
    private volatile @Nullable String timeout;

    /** The site of the signal whose callback will complete it by hand. */
    volatile @Nullable HookedCall forwardedSignal;

    /** A promise answers for it. */
    private volatile boolean handedOver;

    volatile @Nullable FutureRejection rejection;

    /** A wait for it has timed out or was interrupted. */
    volatile boolean givenUp;

    /** The same exception was handled on another future. */
    volatile boolean siblingHandled;

    /** Code has learnt that it failed, without asking for the exception. */
    volatile boolean checked;

    /** A library read the failure while a method was returning the future, and may yet hand the future on. */
    volatile boolean readInTransit;

    /** The operation that completed the step behind it without its outcome. */
    volatile @Nullable String abandonedBy;

    /** The combinator whose result did not take its failure on. */
    volatile @Nullable String lostTo;

    /** The id of the failure that a combinator, of which it is an input, has passed on. */
    volatile @Nullable Object passedOn;

    @GuardedBy("this")
    private @Nullable Standing counted;

    @GuardedBy("this")
    private boolean returnedByLibrary;

    @GuardedBy("this")
    private boolean listed;

    FutureState(FutureTag tag) {
        this.tag = tag;
    }

    public @Nullable String timeout() {
        return timeout;
    }

    public void timeOutWith(String method) {
        timeout = method;
    }

    public void forward(HookedCall signal) {
        forwardedSignal = signal;
        tag.changed();
    }

    public boolean isHandedOver() {
        return handedOver;
    }

    /** Leaves the future to a promise that follows it. */
    public void handOver() {
        handedOver = true;
        tag.handle();
        Upstream.stepLeft(tag);
        Upstream.waitersChanged(tag);
    }

    /** Code is asking whether it has failed, and it has. */
    public void check() {
        checked = true;
        tag.changed();
    }

    /** Takes the future's outcome, which may be a value that was forced on it later. Returns the record of a failure. */
    @Nullable
    FutureRejection ended(FutureModel model, Object future, @Nullable Throwable failure) {
        try {
            FutureRejection now = take(model, future, failure);
            review();
            return now;
        } finally {
            // The record holds it weakly, and the monitor has to get it first.
            Reference.reachabilityFence(failure);
        }
    }

    private synchronized @Nullable FutureRejection take(FutureModel model, Object future, @Nullable Throwable failure) {
        FutureRejection before = rejection;
        FutureRejection now = failure == null ? null : model.sharedRejection(future);
        now = failure == null || now != null ? now : before != null ? before : new FutureRejection(failure);
        if (before != null && before != now) {
            before.move(tag, counted, null);
            counted = null;
        }
        if (now != null) {
            now.begins(model, future, tag);
        }
        rejection = now;
        return now;
    }

    /**
     * A library or a proxy gives back a future that the application made. What it did with the future meanwhile was its
     * own bookkeeping. Later returns say nothing: a framework may have consumed the future in between.
     */
    synchronized void returnedByLibrary(boolean byProxy) {
        if (!returnedByLibrary || byProxy) {
            returnedByLibrary = true;
            tag.takenByLibrary = false;
            checked = false;
            readInTransit &= !byProxy;
        }
    }

    /** The step that was to take its failure on has been completed without it. */
    public void abandoned(String operation) {
        abandonedBy = operation;
        review();
    }

    /** {@code outcome} is compared later, since this future may not have heard of its own failure yet. */
    void joinEnded(String operation, @Nullable FutureRejection outcome) {
        synchronized (this) {
            FutureRejection own = rejection;
            if (own == null || passedOn != own.id) {
                passedOn = outcome == null ? null : outcome.id;
            }
            lostTo = operation;
            tag.countJoins(-1);
        }
        review();
    }

    /** Tells the failure, if there is one yet, how things stand with this future. */
    void review() {
        if (rejection != null) {
            judge();
        }
    }

    @DontInline
    private void judge() {
        Throwable seen;
        FutureRejection current;
        Standing now;
        synchronized (this) {
            current = rejection;
            if (current == null) {
                return;
            }
            now = Rule.judge(FactFinder.of(this, current));
            if (now.end() == End.KEPT && !listed) {
                // From now on it hears of what happens to its siblings, and of waits for the futures made beside it.
                listed = true;
                Objects.requireNonNull(tag.scope).group.add(this);
                siblingHandled |= Siblings.add(current, this);
                now = Rule.judge(FactFinder.of(this, current));
            }
            seen = tag.handled ? current.handle() : current.move(tag, counted, now);
            counted = now;
        }
        if (seen != null) {
            Siblings.handled(seen, current);
        }
        VerdictLog.judged(current, now);
    }
}
