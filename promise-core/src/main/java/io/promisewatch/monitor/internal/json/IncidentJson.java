package io.promisewatch.monitor.internal.json;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.monitor.trace.StepTiming;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The JSON form of an incident, as docs/endpoint.md fixes it. */
public final class IncidentJson {

    private IncidentJson() {}

    public static JsonObject incident(Incident incident) {
        RequestContext context = incident.context();
        return new JsonObject()
                .with("number", incident.number())
                .with("problemId", incident.problemId())
                .with("kind", JsonObject.name(incident.kind()))
                .with("state", JsonObject.name(incident.state()))
                .with("source", JsonObject.name(incident.source()))
                .with("exception", incident.exception())
                .with("message", incident.message())
                .withText("site", incident.site())
                .withText("droppedAt", incident.droppedAt())
                .with("futureType", incident.futureType())
                .with("explanation", incident.explanation())
                .withText("time", incident.time())
                .withText("closedAt", incident.closedAt())
                .with("thread", incident.thread())
                .with("discardedBy", incident.discardedBy())
                .with("full", incident.isFull())
                .with("request", request(context))
                .with("traceId", context.traceId())
                .with("mdc", context.mdc())
                .withEach("trace", incident.trace(), IncidentJson::segment)
                .with("omittedSteps", incident.omittedSteps())
                .withEach("causes", incident.causes(), IncidentJson::cause)
                .with("omittedCauses", incident.omittedCauses())
                .withEach("steps", incident.steps(), IncidentJson::step);
    }

    private static @Nullable JsonObject request(RequestContext context) {
        return context.method() == null && context.route() == null
                ? null
                : new JsonObject().with("method", context.method()).with("route", context.route());
    }

    private static JsonObject segment(Segment segment) {
        return new JsonObject()
                .with("role", JsonObject.name(segment.role()))
                .with("operation", segment.operation())
                .with("name", segment.name())
                .with("repeats", segment.repeats())
                .with("omittedFrames", segment.omittedFrames())
                .withEach("frames", segment.frames(), IncidentJson::frame);
    }

    private static JsonObject frame(Frame frame) {
        return new JsonObject()
                .with("className", frame.className())
                .with("method", frame.method())
                .with("file", frame.file())
                .with("line", frame.line())
                .with("application", frame.application());
    }

    private static JsonObject cause(Incident.Cause cause) {
        return new JsonObject()
                .with("exception", cause.exception())
                .with("message", cause.message())
                .withEach("frames", cause.frames(), IncidentJson::frame)
                .with("omittedFrames", cause.omittedFrames());
    }

    private static JsonObject step(StepTiming step) {
        return new JsonObject()
                .with("operation", step.operation())
                .with("name", step.name())
                .withText("site", step.site())
                .with("thread", step.thread())
                .with("attachedMicros", micros(step.attached()))
                .with("startedMicros", micros(step.started()))
                .with("settledMicros", micros(step.settled()))
                .with("failed", step.failed())
                .with("input", step.input());
    }

    private static @Nullable Long micros(@Nullable Duration time) {
        return time == null ? null : TimeUnit.MICROSECONDS.convert(time);
    }
}
