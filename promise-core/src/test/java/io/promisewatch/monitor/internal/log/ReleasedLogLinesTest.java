package io.promisewatch.monitor.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentBuilder;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentSource;
import io.promisewatch.monitor.IncidentState;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users' alerts match the first words of a log line, so those of a release never change. */
class ReleasedLogLinesTest {

    @ParameterizedTest
    @CsvSource({
        "UNHANDLED, Potentially unhandled rejection, Handled previous rejection, Lost rejection",
        "DISCARDED, Discarded rejection, Handled discarded rejection, Collected discarded rejection",
        "STUCK, Stuck promise, Resumed stuck promise, Lost promise",
        "BLOCKED, Blocked handler, Finished blocked handler, Abandoned blocked handler"
    })
    void anIncidentsLinesBeginAsReleased(IncidentKind kind, String report, String handled, String lost) {
        for (IncidentSource source : IncidentSource.values()) {
            IncidentBuilder incident = Incident.builder(kind).source(source).number(7);

            assertBegins(LogEvent.report(incident.build()), report);
            assertBegins(LogEvent.closing(incident.state(IncidentState.HANDLED).build()), handled);
            assertBegins(LogEvent.closing(incident.state(IncidentState.LOST).build()), lost);
        }
    }

    @Test
    void theOtherLinesBeginAsReleased() {
        String problem = LogText.problem(
                Incident.builder(IncidentKind.STUCK).problemId("ab12").build());

        assertThat(LogText.summary(3, problem)).startsWith("Left 3 more reports of problem ab12");
        assertThat(LogText.failure("The monitor", new IllegalStateException()))
                .startsWith("The monitor failed with java.lang.IllegalStateException");
    }

    private static void assertBegins(LogEvent event, String words) {
        assertThat(event.text()).startsWith(words + " [7]");
        assertThat(event.brief()).startsWith(words + " [7]");
    }
}
