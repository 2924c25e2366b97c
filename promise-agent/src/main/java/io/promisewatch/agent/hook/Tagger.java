package io.promisewatch.agent.hook;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Tags the futures that pass through the application's call sites. */
final class Tagger {
    /** The hop of the {@code thenCompose} whose function the thread runs. Chains that begin there go on from it. */
    private static final ThreadLocal<@Nullable Object> COMPOSING = new ThreadLocal<>();

    private Tagger() {}

    /** Returns the hop of a call that follows no future, or null if there is no monitor. */
    static @Nullable Object begin(Site site) {
        Feed feed = site.feed();
        return feed == null ? null : feed.next(COMPOSING.get());
    }

    /** A call has returned the future; {@code hop} is the call's, if that is known already. */
    static void returned(CompletableFuture<?> future, Site site, @Nullable Object hop) {
        Tag known = Internals.tag(future);
        if (known != null && known.site != null) {
            // Not for a value, so that the hits of a cache take no lock.
            if (site.kind == Site.Kind.LIBRARY_CALL && known.site.kind != Site.Kind.LIBRARY_CALL && !hasValue(future)) {
                known.fate().returnedByLibrary();
            }
            return;
        }
        Feed feed = site.feed();
        if (feed != null) {
            Object before = hopBefore(future, feed);
            Object own = hop != null ? hop : feed.next(before != null ? before : COMPOSING.get());
            if (site.kind == Site.Kind.LIBRARY_CALL && hasValue(future)) {
                // It may be a constant of a library that outlives the application, whose classes the hop refers to.
                feed.settled(own);
                new Tag(site, new WeakReference<>(own), false).install(future);
            } else {
                hand(future, new Tag(site, own, feed.isTimed(own)), feed, before == null);
            }
        }
    }

    /** Returns the tag for the result of a stage method that is about to be called on the future. */
    static @Nullable Tag step(CompletableFuture<?> future, Site site) {
        Feed feed = site.feed();
        if (feed == null) {
            return null;
        }
        Tag parent = Tag.handed(future);
        Tag step = next(parent != null ? parent.hop : hopOrContext(future, feed), site, feed);
        parent = parent != null ? parent : adopt(future, step, feed);
        if (parent != null) {
            if (site.kind == Site.Kind.HANDLE) {
                parent.handle();
            } else if (site.kind == Site.Kind.PEEK && !hasValue(future)) {
                parent.fate().peeked(site.operation);
            }
            follow(step, parent);
        }
        return step;
    }

    /** Returns the tag for the result of a combinator; {@code receiver} is null for a static one. */
    static @Nullable Tag join(@Nullable CompletableFuture<?> receiver, @Nullable Object[] stages, Site site) {
        Feed feed = site.feed();
        if (feed == null) {
            return null;
        }
        Tag step = next(receiver == null ? COMPOSING.get() : hopOrContext(receiver, feed), site, feed);
        List<Tag> inputs = new ArrayList<>();
        for (Object stage : stages) {
            CompletableFuture<?> future = Subclasses.followable(stage);
            Tag input = future == null ? null : adopt(future, step, feed);
            if (future != null && input != null) {
                input.attaching = true;
                if (!hasValue(future)) {
                    inputs.add(input);
                }
            }
        }
        step.upstream = inputs.toArray(new Tag[0]);
        return step;
    }

    /** The stage method has returned. */
    static void stepped(CompletableFuture<?> future, Tag step) {
        Object from = step.upstream;
        if (from instanceof Tag[] inputs) {
            for (Tag input : inputs) {
                input.fate().joinBegan();
            }
        }
        step.install(future);
        if (from instanceof Tag parent) {
            parent.changed();
        } else if (from instanceof Tag[] inputs) {
            for (Tag input : inputs) {
                input.changed();
            }
        }
    }

    /** Returns a function that runs the given one as part of the step, which then waits for its result. */
    static <T, R> Function<T, R> composing(Function<T, R> function, Tag step) {
        return new Composing<>(function, step);
    }

    private static void follow(Tag step, Tag parent) {
        parent.continued = true;
        parent.attaching = true;
        step.upstream = parent;
    }

    private static Tag next(@Nullable Object parentHop, Site site, Feed feed) {
        Object hop = feed.next(parentHop);
        return new Tag(site, hop, feed.isTimed(hop));
    }

    private static @Nullable Object hopOrContext(CompletableFuture<?> future, Feed feed) {
        Object hop = hopBefore(future, feed);
        return hop != null ? hop : COMPOSING.get();
    }

    private static @Nullable Object hopBefore(CompletableFuture<?> future, Feed feed) {
        Tag known = Internals.tag(future);
        return known != null ? known.hop : feed.promiseHop(future);
    }

    /** Tags an input that reached the application unseen, as an argument or in a collection, with the step's line. */
    private static @Nullable Tag adopt(CompletableFuture<?> future, Tag step, Feed feed) {
        if (Tag.handed(future) == null && !hasValue(future)) {
            hand(future, new Tag(step.site, step.hop, false), feed, hopBefore(future, feed) == null);
        }
        return Tag.handed(future);
    }

    private static boolean hasValue(CompletableFuture<?> future) {
        Object result = Internals.result(future);
        return result != null && Internals.exception(result) == null;
    }

    /** Only the source of a chain can be stuck: the rest just wait for it. */
    private static void hand(CompletableFuture<?> future, Tag tag, Feed feed, boolean source) {
        if (source && Internals.result(future) == null) {
            tag.watch(feed.pending(tag.hop, Waiters.of(future)));
        }
        tag.install(future);
    }

    private record Composing<T, R>(Function<T, R> function, Tag step) implements Function<T, R> {
        @Override
        public R apply(T value) {
            Object outer = COMPOSING.get();
            COMPOSING.set(step.hop);
            try {
                R stage = function.apply(value);
                Tag inner = Tag.handed(stage);
                if (inner != null) {
                    follow(step, inner);
                }
                return stage;
            } finally {
                COMPOSING.set(outer);
            }
        }
    }
}
