package io.promisewatch.dashboard.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueryParametersTest {

    private static final Instant NOW = Instant.parse("2026-03-02T10:15:00Z");

    @ParameterizedTest
    @CsvSource({"1.5s, 1500", "30 s, 30000", "1min, 60000", "pt1s, 1000", "250, 250", "2026-03-02T12:14:59 02:00, 1000"
    })
    void sinceIsADurationOrAnInstantAsPeopleTypeThem(String since, long millisAgo) {
        QueryParameters query = new QueryParameters(Map.of("since", since), Duration.ofDays(1));

        assertThat(query.filter(NOW).since()).isEqualTo(NOW.minusMillis(millisAgo));
    }
}
