package io.promisewatch.monitor.internal.capture;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A place in the code where steps are attached. It is walked once, and afterwards found by its handler's class. */
public final class CallSite {

    /** Stands for every handler whose class says nothing of where it is attached. */
    static final CallSite SHARED = new CallSite(null, null, null, false);

    /** Stands for the trace steps that folding left out. */
    static final CallSite OMITTED = new CallSite(null, null, null, false);

    private static final int UNCHECKED = -2;
    private static final int MAX_WALKED = 10_000;

    private static final Map<String, CallSite> UNKNOWN = new ConcurrentHashMap<>();
    private static final Map<List<Object>, CallSite> WALKED = new ConcurrentHashMap<>();
    private static final ClassValue<CallSite> LAMBDAS = new ClassValue<>() {
        @Override
        protected CallSite computeValue(Class<?> lambda) {
            if (OwnCode.contains(lambda.getNestHost())) {
                return new CallSite(null, null, null, true);
            }
            Caller caller = Caller.find(unused -> true);
            return caller == null
                    ? SHARED
                    : new CallSite(caller.operation(), caller.element(), new InlineCheck(caller, lambda), false);
        }
    };

    final @Nullable String operation;

    /** Where the site was first seen. Good for every step only if {@link #isCertain}. */
    final @Nullable StackTraceElement frame;

    /** The handler is the library's own, so the step is no business of the user's. */
    final boolean internal;

    private final @Nullable InlineCheck check;
    private volatile int ordinal;

    /** Has failed without a full trace. A hint for the budget, so a stale read does no harm. */
    boolean wanted;

    private CallSite(
            @Nullable String operation,
            @Nullable StackTraceElement frame,
            @Nullable InlineCheck check,
            boolean internal) {
        this.operation = operation;
        this.frame = frame;
        this.check = check;
        this.internal = internal;
        this.ordinal = check == null ? InlineCheck.NOT_INLINE : UNCHECKED;
    }

    /**
     * Returns a site whose line is beyond doubt.
     *
     * @param ordinal tells the calls of one method apart without their line numbers
     */
    public static CallSite at(String operation, StackTraceElement frame, int ordinal) {
        CallSite site = new CallSite(operation, frame, null, false);
        site.ordinal = ordinal;
        return site;
    }

    /** Returns the site that stands for all calls of an operation that takes no handler. */
    static CallSite unknown(String operation) {
        return UNKNOWN.computeIfAbsent(operation, name -> new CallSite(name, null, null, false));
    }

    /** Must be called on the thread that attaches the handler, since the first call for a class walks its stack. */
    static CallSite of(Class<?> handler) {
        // A value stored on a JDK class would keep our class loader alive for good.
        boolean lambda = handler.isHidden() && handler.getClassLoader() != null && handler.getInterfaces().length > 0;
        return lambda ? LAMBDAS.get(handler) : SHARED;
    }

    static CallSite walked(String operation, FrameFilter filter) {
        Caller caller = Caller.find(filter::isApplication);
        if (caller == null) {
            return unknown(operation);
        }
        if (WALKED.size() >= MAX_WALKED) {
            WALKED.clear();
        }
        StackTraceElement frame = caller.element();
        return WALKED.computeIfAbsent(
                List.of(frame, caller.frame().getByteCodeIndex(), operation),
                unused -> new CallSite(operation, frame, new InlineCheck(caller, null), false));
    }

    /** Whether every step with this site was attached at {@link #frame}. The first call may read a class file. */
    boolean isCertain() {
        return ordinal() >= 0;
    }

    /** Names the call within its class, in a way that outlives edits which move it. */
    String call() {
        return (check == null ? "" : check.overload()) + " " + operation + "#" + ordinal();
    }

    private int ordinal() {
        int result = ordinal;
        if (result == UNCHECKED && check != null) {
            result = check.needsProof() ? check.ordinal() : Math.max(0, check.ordinal());
            ordinal = result;
        }
        return result;
    }
}
