package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;

/** Keeps cookies, as a browser does. */
final class Client {
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final String credentials;

    /** Takes {@code user:password}, or an empty text for none. */
    Client(String credentials) {
        this.credentials = credentials;
    }

    HttpResponse<String> send(String method, String url, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .header("X-Requested-With", "XMLHttpRequest")
                .timeout(Duration.ofSeconds(30));
        if (!credentials.isEmpty()) {
            request.header(
                    "Authorization",
                    "Basic " + Base64.getEncoder().encodeToString(credentials.getBytes(StandardCharsets.UTF_8)));
        }
        if (headers.length > 0) {
            request.headers(headers);
        }
        return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    String get(String url) throws Exception {
        HttpResponse<String> response = send("GET", url);
        assertThat(response.statusCode())
                .as("%s, which answered %s", url, response.body())
                .isEqualTo(200);
        return response.body();
    }

    JsonNode json(String url) throws Exception {
        return new ObjectMapper().readTree(get(url));
    }
}
