package io.promisewatch.monitor.internal.json;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.Overview;
import io.promisewatch.monitor.Totals;
import java.util.List;

/** What the JSON is made from. Every monitor is one. */
public interface EndpointSource {
    RunDescription run();

    boolean isEnabled();

    AgentStatus agent();

    Totals totals();

    Overview overview();

    List<Incident> incidents(String problemId);
}
