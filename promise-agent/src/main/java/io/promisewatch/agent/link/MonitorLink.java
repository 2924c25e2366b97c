package io.promisewatch.agent.link;

import io.promisewatch.agent.kind.completable.runtime.CompletableHooks;
import io.promisewatch.agent.runtime.state.ChainScope;
import io.promisewatch.agent.runtime.state.MonitorPort;
import io.promisewatch.agent.runtime.state.StuckWatch;
import io.promisewatch.agent.runtime.state.WeakFuture;
import io.promisewatch.monitor.internal.capture.CallKey;
import io.promisewatch.monitor.internal.capture.CallSite;
import io.promisewatch.monitor.internal.capture.TraceStep;
import io.promisewatch.monitor.internal.intake.FutureAgent;
import io.promisewatch.monitor.internal.intake.MonitorIntake;
import io.promisewatch.monitor.internal.support.HeapShare;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Connects the agent to one copy of the monitor's classes, and is kept alive by that copy alone. As a function, a type
 * that every class loader shares, it gives the port for a call site.
 */
public final class MonitorLink extends FutureAgent implements BiFunction<StackTraceElement, List<String>, MonitorPort> {
    private static final int MAX_PORTS = HeapShare.of(100_000);

    /** Keeps the ports alive. A site whose port has gone asks for another. */
    private final Map<String, MonitorPort> ports = new ConcurrentHashMap<>();

    /** Attaches itself to the copy. */
    public MonitorLink() {
        // A core that is too old fails here, where the user can still be told why, and not in a hook.
        super.watchIfPending(this);
        FutureAgent.attach(this);
    }

    /** Takes the site's frame, and its operation, its key and its former key, which is empty if it has none. */
    @Override
    public MonitorPort apply(StackTraceElement frame, List<String> call) {
        if (ports.size() >= MAX_PORTS) {
            ports.clear();
        }
        // The agent names a line that returns a future only if no later call has had it.
        CallKey key = new CallKey(call.get(1), call.get(2).isEmpty() ? null : call.get(2), false);
        MonitorPort fresh = new SitePort(CallSite.at(call.get(0), frame, key));
        MonitorPort known = ports.putIfAbsent(frame + call.get(1), fresh);
        return known != null ? known : fresh;
    }

    @Override
    public @Nullable TraceStep traceStepOf(CompletionStage<?> stage) {
        return CompletableHooks.traceStepOf(stage) instanceof TraceStep step ? step : null;
    }

    @Override
    public boolean handOver(CompletionStage<?> stage) {
        return CompletableHooks.handOver(stage);
    }

    @Override
    public void watchIfPending(Object note) {
        StuckWatch.startIfPending((WeakFuture) note);
    }

    @Override
    public void closed(MonitorIntake monitor) {
        ChainScope.forget(scope -> scope instanceof MonitorScope own && own.intake == monitor);
    }
}
