package outside;

import io.opentelemetry.instrumentation.logback.appender.v1_0.OpenTelemetryAppender;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.promisewatch.Promise;
import io.promisewatch.Snapshot;
import io.sentry.Sentry;
import java.io.IOException;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** Has two bugs, the first of which it reaches from two callers. */
@SpringBootApplication
public class Application {

    static final class MailException extends Exception {
        MailException(String server) {
            super("cannot reach " + server, new IOException("connection reset"));
        }
    }

    public static void main(String[] args) {
        try (var context = SpringApplication.run(Application.class, args)) {
            printOpenTelemetrysRecords();
            MDC.put("traceId", "4bf92f3577b34da6");
            sendReceipt();
            sendReceipt();
            sendRefund();
        }
        Sentry.flush(60_000);
    }

    private static void sendReceipt() {
        awaitFailure(Promise.resolve("receipt").then(Application::mail)); // attached
    }

    private static void sendRefund() {
        awaitFailure(Promise.resolve("refund").then(Application::mail));
    }

    private static String mail(String text) throws MailException {
        throw new MailException("smtp://shop:hunter2@mail"); // thrown
    }

    private static void awaitFailure(Promise<String> mail) {
        while (mail.inspect() instanceof Snapshot.Pending) {
            Thread.onSpinWait();
        }
    }

    private static void printOpenTelemetrysRecords() {
        SdkLoggerProvider logs = SdkLoggerProvider.builder()
                .addLogRecordProcessor((context, record) -> record.getAttributes()
                        .forEach((key, value) -> System.out.println(
                                "otel " + key + "=" + value.toString().replaceAll("\\s+", " "))))
                .build();
        OpenTelemetryAppender.install(
                OpenTelemetrySdk.builder().setLoggerProvider(logs).build());
    }
}
