package io.promisewatch.dashboard.testing;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An application's endpoint, as docs/endpoint.md describes it, with the failures that a test gives it. */
public final class SimulatedInstance {

    private final String application;
    private final Map<String, Bug> bugs = new LinkedHashMap<>();
    private final List<String> requests = new ArrayList<>();
    private final Map<Long, Long> byMinute = new HashMap<>();
    private String runId;
    private Instant startedAt;
    private long incidents;
    private Duration skew = Duration.ZERO;
    private Runnable beforeList = () -> {};

    private static final class Bug {
        final Map<Long, Long> byMinute = new HashMap<>();
        long firstIncident;
        long lastIncident;
        long count;
        Instant firstSeen;
        Instant lastSeen;
    }

    public SimulatedInstance(String application) {
        this.application = application;
        restart();
    }

    public synchronized void restart() {
        runId = UUID.randomUUID().toString();
        startedAt = now();
        incidents = 0;
        bugs.clear();
        byMinute.clear();
    }

    /** Adds unhandled rejections, which stay open. */
    public synchronized void fail(String fingerprint, int times) {
        Instant now = now();
        Bug bug = bugs.computeIfAbsent(fingerprint, unused -> new Bug());
        if (bug.count == 0) {
            bug.firstIncident = incidents + 1;
            bug.firstSeen = now;
        }
        incidents += times;
        bug.count += times;
        bug.lastIncident = incidents;
        bug.lastSeen = now;
        bug.byMinute.merge(now.getEpochSecond() / 60, (long) times, Long::sum);
        byMinute.merge(now.getEpochSecond() / 60, (long) times, Long::sum);
    }

    /** The body of a push with every problem. */
    public synchronized String push() {
        return "{\"push\": {\"host\": \"worker\", \"intervalMillis\": 60000},"
                + list(Instant.MIN).substring(1);
    }

    public synchronized void forget(String fingerprint) {
        bugs.remove(fingerprint);
    }

    public synchronized void setClockAhead(Duration ahead) {
        skew = ahead;
    }

    /** Runs the action each time that the list is asked for, before it is made. */
    public synchronized void beforeList(Runnable action) {
        beforeList = action;
    }

    public synchronized long incidents() {
        return incidents;
    }

    /** What followed {@code /promises} in each request so far. */
    public synchronized List<String> requests() {
        return List.copyOf(requests);
    }

    /** The JSON for what follows {@code /promises}; empty for a 404. */
    public synchronized Optional<String> answer(String suffix) {
        requests.add(suffix);
        if (suffix.startsWith("/")) {
            String fingerprint = suffix.substring(1);
            return Optional.ofNullable(bugs.get(fingerprint)).map(bug -> detail(fingerprint, bug));
        }
        beforeList.run();
        return Optional.of(list(suffix.isEmpty() ? Instant.MIN : Instant.parse(suffix.substring("?since=".length()))));
    }

    private Instant now() {
        return Instant.now().plus(skew);
    }

    private String list(Instant since) {
        Instant now = now();
        long minute = now.getEpochSecond() / 60;
        List<String> problems = bugs.entrySet().stream()
                .filter(entry -> !entry.getValue().lastSeen.isBefore(since))
                .map(entry -> '{' + fields(entry.getKey(), entry.getValue(), minute) + '}')
                .toList();
        return """
                {"schema": 1, "time": "%s", "instance": {"application": "%s", "startedAt": "%s", "runId": "%s"},
                 "traceUrl": "https://tracing.example/{traceId}",
                 "totals": {"rejections": %5$d, "pending": 1, "kinds": {"unhandled": {"count": %5$d, "open": %5$d}}},
                 "timeline": {"start": "%6$s", "stepSeconds": 60, "counts": {"unhandled": %7$s}},
                 "matched": %8$d, "problems": %9$s}""".formatted(
                        now,
                        application,
                        startedAt,
                        runId,
                        incidents,
                        Instant.ofEpochSecond((minute - 59) * 60),
                        lastHour(byMinute, minute),
                        problems.size(),
                        problems);
    }

    private String detail(String fingerprint, Bug bug) {
        String frames = IntStream.range(0, 20)
                .mapToObj(depth ->
                        "{\"className\": \"shop.Payments\", \"method\": \"charge\", \"file\": \"Payments.java\", \"line\": "
                                + (31 + depth) + ", \"application\": true}")
                .collect(Collectors.joining(","));
        List<String> recent = LongStream.range(0, Math.min(5, bug.count))
                .mapToObj(age -> """
                        {"number": %d, "problemId": "%s", "kind": "unhandled", "state": "open", "time": "%s", "full": true,
                         "trace": [{"role": "thrown", "frames": [%s]}], "causes": [], "steps": []}""".formatted(bug.lastIncident - age, fingerprint, bug.lastSeen, frames))
                .toList();
        return '{' + fields(fingerprint, bug, now().getEpochSecond() / 60) + ", \"incidents\": " + recent + '}';
    }

    private static String fields(String fingerprint, Bug bug, long minute) {
        return "\"id\": \"" + fingerprint + "\", \"kind\": \"unhandled\", \"source\": \"promise\","
                + " \"exception\": \"java.lang.IllegalStateException\", \"message\": \"card declined\","
                + " \"droppedAt\": \"shop.Checkout.pay(Checkout.java:58)\","
                + " \"site\": \"shop.Payments.charge(Payments.java:31)\", \"count\": " + bug.count + ", \"open\": "
                + bug.count
                + ", \"handled\": 0, \"lost\": 0, \"firstSeen\": \"" + bug.firstSeen + "\", \"lastSeen\": \""
                + bug.lastSeen
                + "\", \"firstIncident\": " + bug.firstIncident + ", \"activity\": " + lastHour(bug.byMinute, minute);
    }

    private static String lastHour(Map<Long, Long> byMinute, long minute) {
        long[] counts = new long[60];
        byMinute.forEach((at, count) -> {
            if (at <= minute && at > minute - 60) {
                counts[(int) (at - minute + 59)] = count;
            }
        });
        return Arrays.toString(counts);
    }
}
