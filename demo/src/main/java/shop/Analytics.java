package shop;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Service;

/** Knows nothing of promises: only the agent can see its failures. */
@Service
class Analytics {
    private final HttpClient client = HttpClient.newHttpClient();
    private final Environment environment;

    Analytics(Environment environment) {
        this.environment = environment;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    void track(Order order) {
        HttpRequest event = HttpRequest.newBuilder(collector())
                .timeout(Duration.ofMillis(200))
                .POST(HttpRequest.BodyPublishers.ofString("order " + order.id()))
                .build();
        // Bug: the request times out and nobody looks. End the chain with exceptionally.
        client.sendAsync(event, HttpResponse.BodyHandlers.discarding());
    }

    /** The shop plays the collector itself, so that nothing leaves the machine. */
    private URI collector() {
        return URI.create("http://127.0.0.1:" + environment.getProperty("local.server.port")
                + environment.getProperty("server.servlet.context-path", "") + "/analytics/events");
    }
}
