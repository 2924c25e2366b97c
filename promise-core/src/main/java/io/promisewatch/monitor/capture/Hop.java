package io.promisewatch.monitor.capture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one step was attached, and through its parent where the steps before it were. A promise holds one hop; a hop
 * holds no promise.
 */
public sealed class Hop permits Path, Link {

    /** The hop before the first step of every chain, and of every step when traces are off. */
    public static final Hop NONE = new Hop(null, Site.SHARED, null);

    final @Nullable Hop parent;
    final Site site;
    final @Nullable Capture capture;

    /** How many hops lead here, this one included. */
    final int length;

    /** The first way on from an interned path. It stands here so that the fast path needs no type check. */
    Path.@Nullable Edge firstEdge;

    Hop(@Nullable Hop parent, Site site, @Nullable Capture capture) {
        this.parent = parent;
        this.site = site;
        this.capture = capture;
        this.length = parent == null ? 0 : parent.length + 1;
    }

    @Nullable
    String name() {
        return null;
    }

    long repeats() {
        return 1;
    }

    /** Whether the whole stack and the timings of this step are recorded. */
    public final boolean isCaptured() {
        return capture != null;
    }

    /** Notes that the step's handler begins. */
    public final void started() {
        if (capture != null) {
            capture.started();
        }
    }

    /** Notes that the step's promise has settled. */
    public final void settled() {
        if (capture != null) {
            capture.settled();
        }
    }

    /** Notes that a failure begins at this step. */
    public final void failed() {
        if (capture != null) {
            capture.failed = true;
        }
    }

    /** Adds the last steps of a combinator's input to the waterfall. Only the thread that builds it may call this. */
    public final void addInput(Hop input) {
        if (capture != null) {
            ((Link) this).keepTimingsOf(input);
        }
    }

    /** Turns the chain's stacks into text, so that whoever keeps it for long keeps no class loader alive. */
    public final void decode() {
        for (Hop hop = this; hop != null; hop = hop.parent) {
            if (hop.capture != null) {
                hop.capture.decode();
                hop.inputs().forEach(Capture::decode);
            }
        }
    }

    List<Capture> inputs() {
        return List.of();
    }

    /** Returns this hop under a name. */
    public final Hop named(String name) {
        if (parent == null) {
            return this;
        }
        if (capture != null) {
            capture.name = name;
        }
        Link named = new Link(parent, site, capture, name, repeats());
        named.shareInputsOf(this);
        return named;
    }
}
