package io.promisewatch.monitor.internal.push;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.promisewatch.monitor.internal.support.Threads;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Posts to the service within a time limit. It uses {@code HttpURLConnection}, which needs only {@code java.base}. */
final class PushClient {
    private static final int CONNECT_MILLIS = 2_000;
    private static final int EXCHANGE_MILLIS = 10_000;
    private static final int MAX_REASON = 300;
    private static final Pattern REASON = Pattern.compile("\"error\"\\s*:\\s*\"([^\"]*)");

    private final ReportingSettings.Destination destination;

    /**
     * How a push went.
     *
     * @param status 0 if no answer came
     * @param cause why it was not taken
     */
    record PushOutcome(int status, String cause) {
        /** Only 204: a proxy's or a login page's 200 does not mean that anything was stored. */
        boolean isStored() {
            return status == HttpURLConnection.HTTP_NO_CONTENT;
        }

        boolean isTooLarge() {
            return status == HttpURLConnection.HTTP_ENTITY_TOO_LARGE;
        }

        boolean isBusy() {
            return status == 429 || status >= 500;
        }
    }

    PushClient(ReportingSettings.Destination destination) {
        this.destination = destination;
    }

    PushOutcome post(String json) {
        CountDownLatch over = new CountDownLatch(1);
        try {
            HttpURLConnection connection =
                    (HttpURLConnection) destination.url.toURL().openConnection();
            connection.setConnectTimeout(CONNECT_MILLIS);
            connection.setReadTimeout(EXCHANGE_MILLIS);
            // A redirect would take the token to another host.
            connection.setInstanceFollowRedirects(false);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setRequestProperty("Accept", "application/json");
            connection.setRequestProperty("Authorization", "Bearer " + destination.token);
            connection.setDoOutput(true);
            Threads.tryStart("push-timeout", () -> hangUpUnless(over, connection));
            try (OutputStream body = connection.getOutputStream()) {
                body.write(json.getBytes(UTF_8));
            }
            int status = connection.getResponseCode();
            return new PushOutcome(status, "HTTP " + status + reason(connection));
        } catch (IOException e) {
            return new PushOutcome(0, e.toString());
        } finally {
            over.countDown();
        }
    }

    /** Writing has no timeout of its own, and the one for reading starts anew with each byte. */
    private static void hangUpUnless(CountDownLatch over, HttpURLConnection connection) {
        try {
            if (!over.await(EXCHANGE_MILLIS, TimeUnit.MILLISECONDS)) {
                connection.disconnect();
            }
        } catch (InterruptedException e) {
            connection.disconnect();
        }
    }

    private static String reason(HttpURLConnection connection) throws IOException {
        try (InputStream body =
                connection.getResponseCode() < 400 ? connection.getInputStream() : connection.getErrorStream()) {
            Matcher reason = REASON.matcher(body == null ? "" : new String(body.readNBytes(MAX_REASON), UTF_8));
            return reason.find() ? ", " + reason.group(1) : "";
        }
    }
}
