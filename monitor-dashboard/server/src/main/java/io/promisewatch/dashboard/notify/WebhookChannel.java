package io.promisewatch.dashboard.notify;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import tools.jackson.databind.json.JsonMapper;

/** Posts JSON that both a program and Slack's incoming webhooks can read. */
final class WebhookChannel implements NotificationChannel {

    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final JsonMapper JSON = new JsonMapper();

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final URI url;

    /** Slack shows {@code text}, and with {@code mrkdwn} off takes none of it for formatting. */
    record WebhookBody(
            String text, boolean mrkdwn, @JsonUnwrapped AlarmMessage message) {}

    WebhookChannel(URI url) {
        this.url = url;
    }

    @Override
    public void send(AlarmMessage message) throws IOException, InterruptedException {
        // Slack would read <!channel> and <url|label> even so.
        String text = message.text().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        HttpRequest request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(
                        JSON.writeValueAsBytes(new WebhookBody(text, false, message))))
                .build();
        // The client's own timeout ends with the headers.
        CompletableFuture<HttpResponse<Void>> exchange =
                http.sendAsync(request, HttpResponse.BodyHandlers.discarding());
        try {
            int status = exchange.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS).statusCode();
            if (status / 100 != 2) {
                throw new IOException("HTTP " + status);
            }
        } catch (ExecutionException | TimeoutException e) {
            // Only the type, since a message may hold the URL.
            throw new IOException(requireNonNullElse(e.getCause(), e).getClass().getName());
        } finally {
            exchange.cancel(true);
        }
    }
}
