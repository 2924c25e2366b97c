package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

/** What a user's test of a listener needs. */
class IncidentBuilderTest {
    @Test
    void whatIsNotSetIsEmpty() {
        Incident incident = Incident.builder(IncidentKind.STUCK).build();

        assertThat(incident.state()).isEqualTo(IncidentState.OPEN);
        assertThat(incident.site()).isNull();
        assertThat(incident.trace()).isEmpty();
        assertThat(incident).hasToString("Stuck promise [1]");
    }

    @Test
    void aBuiltIncidentCanEqualARealOneInEveryField() throws Exception {
        try (Rig rig = new Rig()) {
            Promise.resolve(1).then(one -> raise(new IOException("down", new TimeoutException("slow"))));
            Incident real = rig.onlyIncident();

            IncidentBuilder builder = Incident.builder(real.kind());
            for (var setter : IncidentBuilder.class.getMethods()) {
                if (setter.getReturnType() == IncidentBuilder.class) {
                    String getter = setter.getName().equals("full") ? "isFull" : setter.getName();
                    setter.invoke(builder, Incident.class.getMethod(getter).invoke(real));
                }
            }

            assertThat(builder.build()).usingRecursiveComparison().isEqualTo(real);
            assertThat(builder.build()).hasToString(real.toString());
        }
    }

    @Test
    void aBuilderMayGoOnWithoutChangingWhatItHasBuilt() {
        IncidentBuilder builder = Incident.builder(IncidentKind.UNHANDLED).message("first");
        Incident first = builder.build();

        assertThat(builder.message("second").build().message()).isEqualTo("second");
        assertThat(first.message()).isEqualTo("first");
        assertThatThrownBy(() -> builder.state(null)).hasMessage("state is null");
    }
}
