package io.promisewatch.dashboard.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class PollResultTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /schema              | 2                  | schema must be 1; this instance needs a newer service
            /schema              | null               | schema is missing
            /time                | "yesterday"        | time must be an ISO-8601 instant
            /time                | "+99999-01-01T00:00:00Z" | time must be an instant from 1970
            /instance/runId      | 7                  | instance.runId must be a text
            /totals              | []                 | totals must be a JSON object
            /problems            | {}                 | problems must be a list
            """)
    void aWrongFieldIsNamed(String pointer, String value, String cause) {
        assertThatThrownBy(() -> parse(with(pointer, value)))
                .isInstanceOf(PollFailure.class)
                .hasMessageStartingWith(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /problems/0/id       | "../env"           | problems[0].id must be 1 to 64 letters
            /problems/0/kind     | "late"             | problems[0].kind must be unhandled
            /problems/0/count    | -1                 | problems[0].count must be a whole number
            /problems/0/count    | 1.5                | problems[0].count must be a whole number
            /problems/0/lost     | 99999999999999999999 | problems[0].lost must be a whole number
            /problems/0/activity | [1, "x"]           | problems[0].activity[1] must be a whole number
            """)
    void aProblemThatCannotBeReadCostsOnlyItself(String pointer, String value, String cause) {
        PollResult result = parse(with(pointer, value));

        assertThat(result.report().problems())
                .extracting(InstanceSnapshot.ProblemReading::fingerprint)
                .containsExactly("g");
        assertThat(result.gap().orElseThrow()).startsWith("left out 1").contains(cause);
    }

    @Test
    void anIncidentThatCannotBeReadCostsOnlyItself() {
        PollResult result = parse(with("/problems/0/incidents", """
                [{"number": 1}, {"number": 2, "state": "open", "time": "2026-03-02T10:15:00Z"}]"""));

        assertThat(result.incidents().get("f"))
                .extracting(InstanceSnapshot.IncidentSample::number)
                .containsExactly(2L);
        assertThat(result.report().problems()).hasSize(2);
    }

    @Test
    void jsonThatWouldFillTheHeapOrTheStackIsRefused() {
        for (String json : List.of("[".repeat(10_000), "[" + "{},".repeat(600_000) + "{}]")) {
            assertThatThrownBy(() -> parse(json)).hasMessageContaining("nested too deeply or has too many parts");
        }
    }

    @Test
    void textIsCutAndMadeStorable() {
        String json = with("/problems/0/message", "\"@\"").replace("@", "a\\u0000b\\ud800" + "😀".repeat(5000));

        assertThat(parse(json).report().problems().get(0).description().message())
                .isEqualTo("a\uFFFDb\uFFFD" + "😀".repeat(1996) + "…");
    }

    @Test
    void unknownAndAbsentFieldsAreAccepted() {
        assertThat(parse(with("/novelty", "[1]")).report().problems()).hasSize(2);
        assertThat(parse(with("/timeline", "null")).report().problems()).hasSize(2);
        assertThat(parse(with("/instance/application", "null"))
                        .report()
                        .origin()
                        .application())
                .isEqualTo("unnamed");
    }

    @Test
    void aListThatIsNoAllClearSaysWhy() {
        assertThat(parse(with("/enabled", "true")).gap()).isEmpty();
        assertThat(parse(with("/enabled", "false")).gap().orElseThrow()).contains("monitor is off");
        assertThat(parse(with("/matched", "4")).gap().orElseThrow()).startsWith("2 problems");
    }

    @Test
    void aTraceUrlThatIsNoWebAddressIsDropped() {
        assertThat(parse(with("/traceUrl", "\"javascript:alert(1)\"")).report().traceUrl())
                .isNull();
    }

    @ParameterizedTest
    @ValueSource(ints = {-3, 3})
    void timesFromAWrongClockAreMovedToTheServicesOwn(int hours) {
        SimulatedInstance instance = new SimulatedInstance("shop");
        instance.setClockAhead(Duration.ofHours(hours));
        instance.fail("f", 1);

        PollResult answer = parse(instance.answer("").orElseThrow());

        Instant now = Instant.now();
        assertThat(answer.report().problems().get(0).lastSeen()).isBetween(now.minusSeconds(600), now);
        assertThat(answer.cursor()).isBetween(now.plusSeconds(hours * 3600L - 600), now.plusSeconds(hours * 3600L));
    }

    private static String with(String pointer, String value) {
        SimulatedInstance instance = new SimulatedInstance("shop");
        instance.fail("f", 1);
        instance.fail("g", 1);
        JsonNode list = Api.JSON.readTree(instance.answer("").orElseThrow());
        int slash = pointer.lastIndexOf('/');
        ((ObjectNode) list.at(pointer.substring(0, slash))).set(pointer.substring(slash + 1), Api.JSON.readTree(value));
        return list.toString();
    }

    private static PollResult parse(String json) {
        return PollResult.parse(json.getBytes(UTF_8), "http://localhost", Instant.now(), Instant.now());
    }
}
