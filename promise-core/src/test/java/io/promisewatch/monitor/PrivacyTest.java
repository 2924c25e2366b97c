package io.promisewatch.monitor;

import static io.promisewatch.support.Outcome.raise;
import static java.time.Duration.ofHours;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PrivacyTest {
    private static String everything(Rig rig) {
        StringBuilder text = new StringBuilder();
        for (Incident incident : rig.afterGrace()) {
            text.append(
                    Arrays.asList(incident, incident.message(), incident.trace(), incident.causes(), incident.steps()));
        }
        return text.append(rig.log.records()).append(rig.monitor.overview()).toString();
    }

    private static void fail(String message) {
        Promise.resolve("secret value").then(value -> raise(new IOException(message, new IOException(message))));
    }

    @Test
    void valuesAreNeverRecordedAndMessagesPassThroughTheSanitizer() {
        try (Rig rig = new Rig(
                builder -> builder.sanitizer((type, message) -> type + " " + message.replaceAll("\\d{4}", "****")))) {
            fail("card 41111111");
            assertThat(everything(rig))
                    .contains("Caused by: java.io.IOException: java.io.IOException card ********")
                    .doesNotContain("41111111", "secret");
        }
    }

    @Test
    void secretsAreMaskedByDefaultAndAfterTheUsersSanitizer() {
        try (Rig rig = new Rig(builder -> builder.sanitizer((type, message) -> message.replace("shop:h", "user:h")))) {
            fail("db://shop:hunter2@db");

            assertThat(everything(rig))
                    .contains("Caused by: java.io.IOException: db://user:***@db")
                    .doesNotContain("hunter2");
        }
    }

    @Test
    void maskingCanBeSwitchedOff() {
        try (Rig rig = new Rig(builder -> builder.settings(Map.of("promisewatch.monitor.mask-secrets", "off")::get))) {
            fail("password=hunter2");

            assertThat(rig.onlyIncident().message()).isEqualTo("password=hunter2");
        }
    }

    @Test
    void directionMarksAreEscapedInTheLog() {
        try (Rig rig = new Rig()) {
            fail("a" + (char) 0x202e + (char) 0x2066 + (char) 0x200f + (char) 0x061c + "b");
            rig.onlyIncident();

            assertThat(rig.log.headlines().get(0)).endsWith("a\\u202e\\u2066\\u200f\\u061cb");
        }
    }

    @Test
    void messagesCanBeHidden() {
        try (Rig rig = new Rig(builder -> builder.hideMessages(true))) {
            fail("secret message");
            assertThat(everything(rig))
                    .contains("rejection [1] java.io.IOException\n")
                    .doesNotContain("secret");
        }
    }

    @Test
    void aSanitizerThatThrowsLetsNothingThrough() {
        try (Rig rig =
                new Rig(builder -> builder.sanitizer((type, message) -> String.valueOf(Integer.parseInt(message))))) {
            fail("secret message");
            assertThat(everything(rig))
                    .contains("reading it threw java.lang.NumberFormatException")
                    .doesNotContain("secret");
        }
    }

    @Test
    void noTextOfAUsersCanForgeALogRecord() {
        try (Rig rig = new Rig()) {
            String forgery = "a\r\nERROR forged\u2028\u0085\u001b[2J {0}";
            Promise.attempt(() -> raise(new IOException(forgery, new IOException(forgery))))
                    .named(forgery);
            assertThat(rig.onlyIncident().message()).isEqualTo(forgery);
            String record = rig.log.records().get(0);
            assertThat(record.split("\\R")).noneMatch(line -> line.startsWith("ERROR"));
            assertThat(record).contains("a\\r\\nERROR forged\\u2028\\u0085\\u001b[2J {0}");
        }
    }

    @Test
    void theUsersExceptionIsNeverChanged() {
        try (Rig rig = new Rig()) {
            IOException failure = new IOException("down");
            StackTraceElement[] stack = failure.getStackTrace();
            Promise.resolve(1)
                    .then(one -> raise(failure))
                    .thenApply(String::trim)
                    .timeout(ofHours(1));
            rig.onlyIncident();
            assertThat(failure).hasNoCause().hasNoSuppressedExceptions();
            assertThat(failure.getStackTrace()).isEqualTo(stack);
        }
    }
}
