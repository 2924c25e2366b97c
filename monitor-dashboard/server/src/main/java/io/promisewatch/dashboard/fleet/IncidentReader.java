package io.promisewatch.dashboard.fleet;

import io.promisewatch.dashboard.history.InstanceSnapshot;
import java.time.Duration;
import java.util.List;

/** Checks the incidents of one problem as far as storing and showing them needs. Other fields pass as they are. */
final class IncidentReader {

    private static final int MAX_ITEMS = 10_000;
    private static final int MAX_INCIDENT_CHARACTERS = 512 * 1024;

    private IncidentReader() {}

    /** Reads the {@code incidents} of a problem; there are none if the field is absent. */
    static List<InstanceSnapshot.IncidentSample> read(JsonField problem, Duration skew, SkippedItems skipped) {
        return skipped.readEach(
                problem.get("incidents").optionalItems(MAX_ITEMS), incident -> incident(incident, skew));
    }

    private static InstanceSnapshot.IncidentSample incident(JsonField incident, Duration skew) {
        for (String part : List.of("trace", "causes")) {
            for (JsonField segment : incident.get(part).optionalItems(MAX_ITEMS)) {
                segment.object().get("frames").optionalItems(MAX_ITEMS).forEach(JsonField::object);
            }
        }
        incident.get("steps").optionalItems(MAX_ITEMS).forEach(JsonField::object);
        if (!incident.get("closedAt").isAbsent()) {
            incident.get("closedAt").instant();
        }
        String json = incident.json();
        if (json.length() > MAX_INCIDENT_CHARACTERS) {
            throw incident.mustBe("at most " + MAX_INCIDENT_CHARACTERS + " characters long");
        }
        return new InstanceSnapshot.IncidentSample(
                incident.get("number").count(),
                incident.get("time").instant().plus(skew),
                !incident.get("state").text(20).equals("open"),
                incident.get("full").isTrue(),
                json);
    }
}
