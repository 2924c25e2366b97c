package shop.scenario;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.IncidentKind;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The JDK's client fails many futures of its own for one failed request. */
class HttpClientScenarios extends Watched {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().proxy(HttpClient.Builder.NO_PROXY).build();

    private final ServerSocket server = new ServerSocket(0, 10, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}));
    private final Socket deaf = new Socket();

    enum Trouble {
        REFUSED,
        CUT_OFF,
        TIMED_OUT
    }

    HttpClientScenarios() throws IOException {
        deaf.bind(new InetSocketAddress(server.getInetAddress(), 0));
    }

    @AfterEach
    void close() throws IOException {
        server.close();
        deaf.close();
    }

    @ParameterizedTest
    @EnumSource
    void aHandledFailureIsNoAlarm(Trouble trouble) throws IOException {
        assertThatThrownBy(send(trouble)::join).hasCauseInstanceOf(IOException.class);
        assertThat(send(trouble)
                        .thenApply(HttpResponse::body)
                        .exceptionally(thrown -> "fallback")
                        .join())
                .isEqualTo("fallback");

        assertThat(reports()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void aDroppedFailureIsReportedWithTheLineThatSentTheRequest(Trouble trouble) throws IOException {
        send(trouble).thenApply(HttpResponse::body);

        Incident incident = incident();
        assertThat(incident.kind()).isEqualTo(IncidentKind.UNHANDLED);
        assertThat(steps(incident)).containsExactly("send");
    }

    private CompletableFuture<HttpResponse<String>> send(Trouble trouble) throws IOException {
        int port = trouble == Trouble.REFUSED ? deaf.getLocalPort() : server.getLocalPort();
        HttpRequest request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port))
                .timeout(trouble == Trouble.TIMED_OUT ? Duration.ofMillis(50) : Duration.ofSeconds(20))
                .build();
        var response = CLIENT.sendAsync(request, HttpResponse.BodyHandlers.ofString()); // send
        if (trouble == Trouble.CUT_OFF) {
            try (Socket client = server.accept()) {
                var lines = new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII)).lines();
                assertThat(lines.anyMatch(String::isEmpty)).isTrue();
                client.getOutputStream().write("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nhalf".getBytes(US_ASCII));
            }
        }
        return response;
    }
}
