package io.promisewatch.monitor.internal.capture;

import io.promisewatch.monitor.internal.support.HeapShare;
import io.promisewatch.monitor.trace.TraceMode;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** Gives each new step its trace step. The usual case is two loads and a comparison, and allocates nothing. */
public final class Tracer {
    private static final int MAX_PATHS = HeapShare.of(20_000);
    private static final int MAX_PATH_LENGTH = 32;

    private final TraceMode mode;
    private final FrameFilter filter;
    private final LongSupplier ticker;
    private final Runnable onSpending;
    private final CaptureBudget budget = new CaptureBudget(System.nanoTime());
    private final AtomicInteger paths = new AtomicInteger();
    private final TraceStep root;

    /**
     * A handle that is no constant, so that the JIT cannot inline the search. Captures make that hot enough for it, and
     * {@code then} would become too large to be inlined into its own caller.
     */
    private final MethodHandle search = findSearch();

    /** Which of the steps that follow an interned path could be captured now. */
    private volatile int open;

    /** How many more steps get a whole stack in the mode {@code full}. It need only be roughly right. */
    private long fullLeft = Long.MAX_VALUE;

    /** {@code onSpending} must see to it that {@link #refill} is called from time to time. */
    public Tracer(TraceMode mode, FrameFilter filter, LongSupplier ticker, Runnable onSpending) {
        this.mode = mode;
        this.filter = filter;
        this.ticker = ticker;
        this.onSpending = onSpending;
        this.root = mode == TraceMode.OFF ? TraceStep.NONE : new InternedTraceStep(null, CallSite.SHARED);
        this.open =
                mode == TraceMode.ADAPTIVE || mode == TraceMode.FULL ? CaptureBudget.FOR_ALL : CaptureBudget.FOR_NONE;
    }

    /** Lets the mode {@code full} go on with lines alone after so many steps. It must be called before the first. */
    public void limitFullTo(int steps) {
        fullLeft = steps;
    }

    /** Returns the parent of a step that follows nothing. */
    public TraceStep root() {
        return root;
    }

    /** Returns the trace step of a step whose site is found by its handler's class. */
    public TraceStep next(TraceStep parent, String operation, Object handler) {
        return follow(parent, operation, handler.getClass());
    }

    /** Returns the trace step of a step without a handler, whose line is known only if it is captured. */
    public TraceStep next(TraceStep parent, String operation) {
        return follow(parent, operation, operation);
    }

    /** Returns the trace step of a step whose site the caller knows. */
    public TraceStep nextAt(TraceStep parent, CallSite site) {
        return follow(parent, site.operation == null ? "step" : site.operation, site);
    }

    /** The same for a call that has a number, above zero and its own, under which {@link #recall} finds a parent's first result. */
    public TraceStep nextAt(TraceStep parent, CallSite site, int number) {
        TraceStep next = nextAt(parent, site);
        if (parent instanceof InternedTraceStep path
                && next instanceof InternedTraceStep target
                && path.recall(number) == null) {
            path.remember(number, target);
        }
        return next;
    }

    /** Returns the uncaptured trace step that follows the parent at the numbered call, or null if only {@code nextAt} can tell. */
    public @Nullable TraceStep recall(Object parent, int number) {
        if (parent instanceof InternedTraceStep path) {
            InternedTraceStep next = path.recall(number);
            return next == null || mayCapture(next) ? null : next;
        }
        return null;
    }

    /**
     * Returns the trace step of a step without a handler whose line is worth a short stack walk every time. Each frame
     * between the application's and this one costs, and the JVM hands over more than six only in a second, larger batch.
     */
    public TraceStep nextWalked(TraceStep parent, String operation) {
        return mode == TraceMode.OFF
                ? TraceStep.NONE
                : nextAt(parent, Caller.WALKER.walk(frames -> CallSite.walked(frames, operation, filter, false)));
    }

    /** Like {@link #nextWalked}, for a step whose line matters only because it may be a chain's last. */
    public TraceStep nextDroppable(TraceStep parent, String operation) {
        return mode == TraceMode.OFF
                ? TraceStep.NONE
                : nextAt(parent, Caller.WALKER.walk(frames -> CallSite.walked(frames, operation, filter, true)));
    }

    /** Returns the parent for a step on a future that several callers share. A trace marks what lies before it. */
    public TraceStep shared(TraceStep step) {
        return nextAt(step, CallSite.HANDED_OUT);
    }

    /** Whether lines are recorded at all. */
    public boolean isOn() {
        return mode != TraceMode.OFF;
    }

    private TraceStep follow(TraceStep parent, String operation, Object key) {
        InternedTraceStep.Edge edge = parent.firstEdge;
        if (edge != null && edge.get() == key && !mayCapture(edge.target)) {
            return edge.target;
        }
        if (mode == TraceMode.OFF) {
            return TraceStep.NONE;
        }
        try {
            return (TraceStep) search.invokeExact(this, parent, operation, key);
        } catch (RuntimeException | Error e) {
            throw e;
        } catch (Throwable checked) {
            throw new UndeclaredThrowableException(checked);
        }
    }

    private boolean mayCapture(TraceStep next) {
        int now = open;
        return now != CaptureBudget.FOR_NONE && (now == CaptureBudget.FOR_ALL || next.site.wanted);
    }

    private static MethodHandle findSearch() {
        MethodType type = MethodType.methodType(TraceStep.class, TraceStep.class, String.class, Object.class);
        try {
            return MethodHandles.lookup().findVirtual(Tracer.class, "search", type);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("search", e);
        }
    }

    @SuppressWarnings("UnusedMethod") // called through its handle
    private TraceStep search(TraceStep parent, String operation, Object key) {
        InternedTraceStep known = parent instanceof InternedTraceStep path ? path.find(key) : null;
        if (known != null && !mayCapture(known)) {
            return known;
        }
        CallSite site = known != null ? known.site : siteOf(key, operation);
        StackCapture capture = capture(parent, site, operation);
        if (capture == null && known != null) {
            return known;
        }
        if (capture == null && parent instanceof InternedTraceStep path && hasRoomAfter(path)) {
            paths.incrementAndGet();
            return path.add(key, site);
        }
        return PrivateTraceStep.after(parent, site, capture);
    }

    private boolean hasRoomAfter(InternedTraceStep path) {
        return path.length < MAX_PATH_LENGTH && paths.get() < MAX_PATHS;
    }

    private static CallSite siteOf(Object key, String operation) {
        return key instanceof Class<?> type
                ? CallSite.of(type)
                : key instanceof CallSite site ? site : CallSite.unknown(operation);
    }

    private @Nullable StackCapture capture(TraceStep parent, CallSite site, String operation) {
        if (site.internal) {
            return null;
        }
        if (mode == TraceMode.FULL) {
            if (fullLeft <= 0) {
                open = CaptureBudget.FOR_NONE;
                return null;
            }
            fullLeft--;
            return KeptStacks.add(new StackCapture(operation, ticker));
        }
        if (mode != TraceMode.ADAPTIVE || !budget.allows(parent, site)) {
            return null;
        }
        long start = System.nanoTime();
        StackCapture capture = KeptStacks.add(new StackCapture(operation, ticker));
        budget.charge(start, System.nanoTime());
        open = budget.openFor();
        onSpending.run();
        return capture;
    }

    /** Returns whether the budget is full, so that no further call is needed until some of it is spent. */
    public boolean refill() {
        if (mode != TraceMode.ADAPTIVE) {
            return true;
        }
        boolean full = budget.refill(System.nanoTime());
        open = budget.openFor();
        return full;
    }

    /** Gives the sites of a reported chain the budget first, until a report has their whole stacks. */
    public void reported(TraceStep origin) {
        if (mode != TraceMode.ADAPTIVE) {
            return;
        }
        boolean wanted = !Stitcher.isFull(origin);
        for (TraceStep traceStep = origin; traceStep.parent != null; traceStep = traceStep.parent) {
            // A site without a line stands for every such call in the application, so it is not wanted lightly.
            if (traceStep == origin || traceStep.site.frame != null) {
                budget.want(traceStep.site, wanted, System.nanoTime());
            }
        }
        open = budget.openFor();
    }
}
