package io.promisewatch.monitor.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentBuilder;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.IncidentState;
import io.promisewatch.monitor.trace.Frame;
import io.promisewatch.monitor.trace.RequestContext;
import io.promisewatch.monitor.trace.Segment;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandInTest {
    private static final Frame THROWN = frame("Mailer", 18);
    private static final Frame ATTACHED = frame("Mailer", 12);
    private static final Frame DROPPED = frame("Checkout", 35);

    private static Frame frame(String type, int line) {
        return new Frame("shop." + type, "run", type + ".java", line, true);
    }

    private static IncidentBuilder incident(Frame... callers) {
        List<Frame> step =
                Stream.concat(Stream.of(ATTACHED), Stream.of(callers)).toList();
        return Incident.builder(IncidentKind.UNHANDLED)
                .exception("shop.MailException")
                .message("refused")
                .site(THROWN)
                .droppedAt(DROPPED)
                .problemId("ab12")
                .context(new RequestContext("GET", "/orders", "4bf9", Map.of("tenant", "acme")))
                .causes(List.of(new Incident.Cause("java.io.IOException", "reset", List.of(frame("Smtp", 5)), 0)))
                .trace(List.of(
                        new Segment(Segment.Role.THROWN, null, null, 1, List.of(THROWN), 0),
                        new Segment(Segment.Role.STEP, "then", "mail", 1, step, 0)));
    }

    private static List<String> stack(Throwable throwable) {
        return Stream.of(throwable.getStackTrace()).map(Object::toString).toList();
    }

    @Test
    void aReportsThrowableHasTheTypeTheStitchedFramesTheDroppedLineAndTheCausesAndItsMessageHasNoFrames() {
        LogEvent event = LogEvent.report(incident(frame("Api", 3)).build());
        Throwable standIn = event.throwable().get();

        assertThat(standIn).hasToString("shop.MailException: refused");
        assertThat(stack(standIn))
                .containsExactly(
                        "shop.Mailer.run(Mailer.java:18)",
                        "[from execution context \"mail\"]/shop.Mailer.run(Mailer.java:12)",
                        "shop.Api.run(Api.java:3)",
                        "[dropped]/shop.Checkout.run(Checkout.java:35)");
        assertThat(standIn.getCause()).hasToString("java.io.IOException: reset");
        assertThat(stack(standIn.getCause())).containsExactly("shop.Smtp.run(Smtp.java:5)");
        assertThat(event.brief())
                .contains("context: GET /orders")
                .doesNotContain("Mailer.java", "Smtp", "Caused", "execution");
        assertThat(event.fields()).isEqualTo(Map.of("problemId", "ab12", "traceId", "4bf9", "tenant", "acme"));
    }

    @Test
    void aPromisesNameStaysInTheMessageWhereNoFrameCanCarryIt() {
        IncidentBuilder named =
                incident().trace(List.of(new Segment(Segment.Role.STEP, "then", "mail", 1, List.of(), 0)));
        IncidentBuilder unnamed =
                incident().trace(List.of(new Segment(Segment.Role.STEP, "then", null, 1, List.of(), 0)));

        assertThat(LogEvent.report(named.build()).brief().lines())
                .containsSequence("from execution context \"mail\":", "    at an unknown site of then");
        assertThat(LogEvent.report(unnamed.build()).brief()).doesNotContain("execution", "unknown site");
    }

    @Test
    void aLossHasTheSameFramesWhateverWasCapturedAndOtherFramesForAnotherDroppedLine() {
        List<String> frames = lost(incident(frame("Api", 3)));

        assertThat(frames)
                .containsExactly("shop.Mailer.run(Mailer.java:18)", "[dropped]/shop.Checkout.run(Checkout.java:35)")
                .isEqualTo(lost(incident(frame("Job", 9))))
                .isEqualTo(lost(incident().trace(List.of())))
                .isNotEqualTo(lost(incident().droppedAt(frame("Refunds", 8))));
        assertThat(lost(incident().droppedAt(null))).last().isEqualTo("[attached]/shop.Mailer.run(Mailer.java:12)");
    }

    private static List<String> lost(IncidentBuilder incident) {
        return stack(LogEvent.closing(incident.state(IncidentState.LOST).build())
                .throwable()
                .get());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "java.lang.NullPointerException",
                "java.lang.AssertionError",
                "java.io.UncheckedIOException",
                "java.nio.file.NoSuchFileException",
                "java.sql.SQLException",
                "java.time.format.DateTimeParseException",
                "java.util.concurrent.CompletionException",
                "javax.net.ssl.SSLException",
                "shop.Orders$Verspätet",
                "InTheDefaultPackage"
            })
    void theClassHasTheOriginalsName(String type) {
        Throwable standIn = StandIn.whole(incident().exception(type).build());

        assertThat(standIn.getClass().getName()).isEqualTo(type);
        assertThat(standIn).hasMessage("refused").hasRootCauseMessage("reset");
    }

    @Test
    void aTypeThatCannotBeRebuiltIsStillNamed() {
        assertThat(StandIn.whole(
                        incident().exception("java.net.URISyntaxException").build()))
                .hasToString("promisewatch.java.net.URISyntaxException: refused");
        assertThat(StandIn.whole(incident().exception("no/class;").build())).hasMessage("no/class;: refused");
        assertThat(StandIn.whole(Incident.builder(IncidentKind.STUCK).build()))
                .hasToString("promisewatch.StuckPromise");
    }

    @Test
    void aBridgeFromTheJdksLoggingGetsAMaskedAndEscapedStandIn() {
        List<LogRecord> records = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger("bridged");
        logger.setUseParentHandlers(false);
        logger.addHandler(new Handler() {
            @Override
            public void publish(LogRecord record) {
                records.add(record);
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
        try (Rig rig = new Rig(builder -> builder.logger(System.getLogger(logger.getName())))) {
            rig.keep(Promise.reject(new IOException("password=hunter2\nERROR forged")));
            rig.onlyIncident();
        }

        assertThat(records).hasSize(2).allSatisfy(record -> {
            assertThat(record.getMessage()).doesNotContain("    at ");
            assertThat(record.getThrown()).hasToString("java.io.IOException: password=***\\nERROR forged");
            assertThat(stack(record.getThrown()).get(0)).contains("StandInTest");
        });
    }
}
