package io.promisewatch.agent.link;

import io.promisewatch.agent.hook.FutureHooks;
import io.promisewatch.agent.hook.MonitorPort;
import io.promisewatch.agent.hook.SiteHooks;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Connects the agent to one copy of the monitor's classes, and is kept alive by that copy alone. As a function, a type
 * that every class loader shares, it gives the feed for a call site.
 */
public final class MonitorLink extends FutureAgent implements BiFunction<StackTraceElement, String, MonitorPort> {
    private static final int MAX_FEEDS = 100_000;

    /** Keeps the feeds alive. A site whose feed has gone asks for another. */
    private final Map<String, MonitorPort> feeds = new ConcurrentHashMap<>();

    /** Attaches itself to the copy. */
    public MonitorLink() {
        FutureAgent.attach(this);
    }

    /** Takes the site's frame, and its operation and ordinal as in {@code thenApply#2}. */
    @Override
    public MonitorPort apply(StackTraceElement frame, String call) {
        if (feeds.size() >= MAX_FEEDS) {
            feeds.clear();
        }
        int mark = call.lastIndexOf('#');
        CallSite site = CallSite.at(call.substring(0, mark), frame, Integer.parseInt(call.substring(mark + 1)));
        MonitorPort fresh = new SitePort(site);
        MonitorPort known = feeds.putIfAbsent(frame + call, fresh);
        return known != null ? known : fresh;
    }

    @Override
    public @Nullable TraceStep traceStepOf(CompletionStage<?> stage) {
        return SitePort.traceStep(FutureHooks.traceStepOf(stage));
    }

    @Override
    public boolean handOver(CompletionStage<?> stage) {
        return FutureHooks.handOver(stage);
    }

    @Override
    public Object unwrap(Object handler) {
        return SiteHooks.unwrap(handler);
    }
}
