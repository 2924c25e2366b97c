package io.promisewatch.monitor.capture;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A hop that belongs to one chain: it is captured or named, or lies beyond what the tree of paths holds. */
final class Link extends Hop {

    /** A chain of this length is folded before it grows, which keeps an endless loop in constant heap. */
    private static final int FOLD_AT = 96;

    private static final int OLDEST_KEPT = 8;
    private static final int NEWEST_KEPT = 32;
    private static final int MAX_INPUT_STEPS = 32;
    private static final int STEPS_PER_INPUT = 4;

    private final @Nullable String name;
    private final long repeats;

    /** Timings without their hops, since a loop of combinators would otherwise keep every earlier turn alive. */
    private List<Capture> inputs = List.of();

    private @Nullable Hop folded;

    Link(@Nullable Hop parent, Site site, @Nullable Capture capture, @Nullable String name, long repeats) {
        super(parent, site, capture);
        this.name = name;
        this.repeats = repeats;
    }

    static Link after(Hop parent, Site site, @Nullable Capture capture) {
        return new Link(parent.length < FOLD_AT ? parent : ((Link) parent).folded(), site, capture, null, 1);
    }

    @Override
    @Nullable
    String name() {
        return name;
    }

    @Override
    long repeats() {
        return repeats;
    }

    @Override
    List<Capture> inputs() {
        return inputs;
    }

    void shareInputsOf(Hop other) {
        inputs = other.inputs();
    }

    void keepTimingsOf(Hop input) {
        if (inputs.size() >= MAX_INPUT_STEPS) {
            return;
        }
        List<Capture> more = new ArrayList<>(inputs);
        Hop hop = input;
        for (int i = 0; i < STEPS_PER_INPUT && hop != null && hop != parent; i++, hop = hop.parent) {
            if (hop.capture != null && !hop.site.internal) {
                more.add(hop.capture);
            }
        }
        inputs = List.copyOf(more);
    }

    private Hop folded() {
        Hop result = folded;
        if (result == null) {
            result = fold();
            folded = result;
        }
        return result;
    }

    /** Keeps the latest hop of each place with a count, and of those the oldest few and the newest. */
    private Hop fold() {
        List<Hop> oldestFirst = new ArrayList<>();
        for (Hop hop = this; hop.parent != null; hop = hop.parent) {
            oldestFirst.add(hop);
        }
        Collections.reverse(oldestFirst);

        Map<Place, Tally> places = new LinkedHashMap<>(64, 0.75f, true);
        long omitted = 0;
        Place place = new Place(Site.SHARED, Site.SHARED, 0);
        for (Hop hop : oldestFirst) {
            if (hop.site == Site.OMITTED) {
                omitted += hop.repeats();
            } else {
                place = place.next(hop.site);
                places.computeIfAbsent(place, unused -> new Tally(hop)).add(hop);
            }
        }

        List<Tally> kept = new ArrayList<>(places.values());
        if (kept.size() > OLDEST_KEPT + NEWEST_KEPT) {
            List<Tally> middle = kept.subList(OLDEST_KEPT, kept.size() - NEWEST_KEPT);
            omitted += middle.stream().mapToLong(tally -> tally.count).sum();
            middle.clear();
        }
        Hop result = omitted == 0 ? NONE : new Link(NONE, Site.OMITTED, null, null, omitted);
        for (Tally tally : kept) {
            Link link = new Link(result, tally.hop.site, tally.hop.capture, tally.hop.name(), tally.count);
            link.shareInputsOf(tally.hop);
            result = link;
        }
        return result;
    }

    /** A site without a line of its own, such as a delay's, is told apart by how far it lies behind one that has. */
    private record Place(Site site, Site anchor, int distance) {
        Place next(Site next) {
            return next.frame != null || next.internal
                    ? new Place(next, next, 0)
                    : new Place(next, anchor, Math.min(distance + 1, 4));
        }
    }

    private static final class Tally {
        Hop hop;
        long count;

        Tally(Hop hop) {
            this.hop = hop;
        }

        void add(Hop later) {
            count += later.repeats();
            if (later.capture != null || hop.capture == null) {
                hop = later;
            }
        }
    }
}
