package io.promisewatch.monitor.internal.capture;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where one step was attached, and through its parent where the steps before it were. A promise holds one trace step; a trace step
 * holds no promise.
 */
public sealed class TraceStep permits InternedTraceStep, PrivateTraceStep {

    /** The trace step before the first step of every chain, and of every step when traces are off. */
    public static final TraceStep NONE = new TraceStep(null, CallSite.SHARED, null);

    final @Nullable TraceStep parent;
    final CallSite site;
    final @Nullable StackCapture capture;

    /** How many trace steps lead here, this one included. */
    final int length;

    /** The first way on from an interned path. It stands here so that the fast path needs no type check. */
    InternedTraceStep.@Nullable Edge firstEdge;

    TraceStep(@Nullable TraceStep parent, CallSite site, @Nullable StackCapture capture) {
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
    public final void addInput(TraceStep input) {
        if (capture != null) {
            ((PrivateTraceStep) this).keepTimingsOf(input);
        }
    }

    /** Turns the chain's stacks into text, so that whoever keeps it for long keeps no class loader alive. */
    public final void decode() {
        for (TraceStep traceStep = this; traceStep != null; traceStep = traceStep.parent) {
            if (traceStep.capture != null) {
                traceStep.capture.decode();
                traceStep.inputs().forEach(StackCapture::decode);
            }
        }
    }

    List<StackCapture> inputs() {
        return List.of();
    }

    /** Returns this trace step under a name. */
    public final TraceStep named(String name) {
        if (parent == null) {
            return this;
        }
        if (capture != null) {
            capture.name = name;
        }
        PrivateTraceStep named = new PrivateTraceStep(parent, site, capture, name, repeats());
        named.shareInputsOf(this);
        return named;
    }

    /** Whether the method that made this step is known to return it to its caller. */
    public final boolean isReturned() {
        CallKey key = site.key();
        return key != null && key.resultIsReturned();
    }

    /** Returns the call that made it, passing over the steps that the library attached for its own ends. */
    public final CallSite usersSite() {
        TraceStep step = this;
        while (step.site.internal && step.parent != null) {
            step = step.parent;
        }
        return step.site;
    }

    /** Returns the name of the method that made it, where that is known. */
    public final @Nullable String operation() {
        return capture != null ? capture.operation : site.operation;
    }
}
