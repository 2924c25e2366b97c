package io.promisewatch.dashboard.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Postgres;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class Latin1HistoryTest extends HistoryFixture {

    @Override
    String url(Path folder) throws Exception {
        Postgres.shared().execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0");
        return Postgres.shared().url("latin");
    }

    @Test
    void aMessageThatTheEncodingCannotHoldIsStoredEscapedAndFoundAgain() {
        InstanceSnapshot.RunIdentity run = run("shop", "a", "1");
        store(report(
                run,
                problem("f", ProblemKind.UNHANDLED, "café 5 €", new StateCounts(1, 0, 0), 1, List.of()),
                seen("g", 1, 0, 0)));
        storeIncidents(
                run, Stream.of(new InstanceSnapshot.IncidentSample(1, now, false, true, "{\"message\": \"€ 😀\"}")));

        assertThat(list().problems()).hasSize(2);
        assertThat(detail("f").problem().description().message()).isEqualTo("café 5 \\u20ac");
        assertThat(detail("f").incidents().get(0).get("message").asString()).isEqualTo("€ 😀");
        assertThat(found(new ProblemQuery(null, null, Set.of(), "5 €", null, ProblemQuery.Sort.COUNT, 9, null)))
                .containsExactly("f");
    }
}
