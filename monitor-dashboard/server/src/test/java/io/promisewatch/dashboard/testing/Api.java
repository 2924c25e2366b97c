package io.promisewatch.dashboard.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client for a server on loopback. It keeps cookies and follows no redirect. */
public final class Api {

    public static final String PASSWORD = "open-sesame";
    public static final String INGEST_TOKEN = "token-for-pushing";
    public static final JsonMapper JSON = new JsonMapper();

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .cookieHandler(new CookieManager())
            .build();
    private final String base;

    public Api(int port) {
        base = "http://127.0.0.1:" + port;
    }

    public static String basic(String user, String password) {
        return "Basic " + Base64.getEncoder().encodeToString((user + ':' + password).getBytes(UTF_8));
    }

    /** Signs in through the form. */
    public Api signIn(String password) {
        assertThat(submitLogin(password)).endsWith("/");
        return this;
    }

    /** Fills in the form, and returns where the answer leads. */
    public String submitLogin(String password) {
        Matcher token = Pattern.compile("name=\"_csrf\"[^>]*value=\"([^\"]+)\"")
                .matcher(send("GET", "/login", "").body());
        assertThat(token.find()).as("the login form has a CSRF token").isTrue();
        return postLogin("username=user&password=" + password + "&_csrf=" + token.group(1));
    }

    public String postLogin(String fields) {
        return send("POST", "/login", fields, "Content-Type", "application/x-www-form-urlencoded")
                .headers()
                .firstValue("Location")
                .orElseThrow();
    }

    public JsonNode get(String path) {
        HttpResponse<String> response = send("GET", path, "", "Accept", "application/json");
        assertThat(response.statusCode())
                .as("GET %s: %s", path, response.body())
                .isEqualTo(200);
        return JSON.readTree(response.body());
    }

    /** Sets a problem's status as the page does. */
    public HttpResponse<String> triage(String id, String body) {
        JsonNode csrf = get("/assets/config.json").get("csrf");
        return send(
                "PUT",
                "/api/problems/" + id + "/status",
                body,
                "Content-Type",
                "application/json",
                csrf.get("header").asString(),
                csrf.get("token").asString());
    }

    public HttpResponse<String> push(String body) {
        return send("POST", "/api/push", body, "Authorization", "Bearer " + INGEST_TOKEN);
    }

    /** Sends JSON as a script does, with the password and no session. */
    public HttpResponse<String> script(String method, String path, String body) {
        return send(method, path, body, "Content-Type", "application/json", "Authorization", basic("user", PASSWORD));
    }

    public HttpResponse<String> send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(base + path))
                .timeout(Duration.ofMinutes(1))
                .method(
                        method,
                        body.isEmpty()
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofString(body));
        try {
            return http.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
