package io.promisewatch.spring;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.PendingWork;
import io.promisewatch.monitor.internal.json.JsonObject;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;

/** What is pending now, grouped by the line that made it. */
@Endpoint(id = "promisedump")
final class PromiseDumpEndpoint {
    private final Monitor monitor;

    PromiseDumpEndpoint(Monitor monitor) {
        this.monitor = monitor;
    }

    @ReadOperation
    public Json dump() {
        PendingWork work = monitor.pending();
        return new Json(new JsonObject()
                .withText("time", work.time())
                .with("pending", work.pending())
                .with("omittedGroups", work.omittedGroups())
                .withEach("groups", work.groups(), PromiseDumpEndpoint::group));
    }

    private static JsonObject group(PendingWork.Group group) {
        return new JsonObject()
                .withText("site", group.site())
                .with("operation", group.operation())
                .with("source", JsonObject.name(group.source()))
                .with("futureType", group.futureType())
                .with("count", group.count())
                .with("oldestMillis", group.oldest().toMillis())
                .with("signal", group.signal())
                .withEach(
                        "waiters",
                        group.waiters(),
                        waiter ->
                                new JsonObject().with("thread", waiter.thread()).withText("site", waiter.site()));
    }
}
