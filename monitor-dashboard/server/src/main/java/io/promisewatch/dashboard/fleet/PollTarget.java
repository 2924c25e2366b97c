package io.promisewatch.dashboard.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where to poll.
 *
 * @param url the Actuator base URL, with no credentials and no slash at the end
 * @param authorization the header's value
 * @param sslBundle the name of its own SSL bundle
 * @param unreachable why it cannot be polled, such as a name that has no address
 */
record PollTarget(
        String url,
        @Nullable String authorization,
        @Nullable String sslBundle,
        @Nullable String unreachable) {

    private static final int MAX_URL_LENGTH = 500;

    private static final String ACTUATOR = "/actuator";

    /** What people paste after the base URL: the endpoint, its page with or without a view, or the health check. */
    private static final Pattern ENDPOINT =
            Pattern.compile("(?<=[^/])/promises(ui(#.*)?)?/*$|(?<=/actuator)/health/*$");

    /** Splits a list of URLs. A password may hold a comma, so beside one a URL must begin with its scheme. */
    static List<String> split(@Nullable String urls) {
        String text = requireNonNullElse(urls, "").strip().replaceFirst("\\s*,$", "");
        return List.of(text.split(text.contains("@") ? "\\s*,\\s*(?=(?i:https?)://)" : "\\s*,\\s*", -1));
    }

    /** Moves any credentials out of the URL. No error quotes it, because of them. */
    static PollTarget of(String url, @Nullable String authorization, @Nullable String sslBundle) {
        URI uri = parse(url);
        String userInfo = uri.getUserInfo();
        if (userInfo != null && authorization != null) {
            throw new IllegalArgumentException("credentials are set twice, in the URL and beside it");
        }
        return new PollTarget(
                format(uri, uri.getHost()),
                userInfo == null ? authorization : basic(userInfo.contains(":") ? userInfo : userInfo + ':'),
                sslBundle,
                null);
    }

    /** The header for these settings; an empty one counts as not set. */
    static @Nullable String authorization(
            @Nullable String username, @Nullable String password, @Nullable String token) {
        boolean hasUser = username != null && !username.isEmpty();
        if (!hasUser && password != null && !password.isEmpty()) {
            throw new IllegalArgumentException("password is set without username");
        }
        if (token == null || token.isBlank()) {
            return hasUser ? basic(username + ':' + requireNonNullElse(password, "")) : null;
        }
        if (hasUser) {
            throw new IllegalArgumentException("set either token or username, not both");
        }
        if (!token.strip().matches("[!-~]+")) {
            throw new IllegalArgumentException("token may hold only visible ASCII characters");
        }
        return "Bearer " + token.strip();
    }

    /** What may follow the URL on the way to the endpoint, the likeliest first. */
    List<String> basePaths() {
        return url.indexOf('/', "https://".length()) < 0 ? List.of(ACTUATOR, "") : List.of("");
    }

    String host() {
        return URI.create(url).getHost();
    }

    PollTarget at(InetAddress address) {
        String literal =
                address instanceof Inet6Address ? '[' + address.getHostAddress() + ']' : address.getHostAddress();
        return new PollTarget(format(URI.create(url), literal), authorization, sslBundle, null);
    }

    PollTarget unreachable(String cause) {
        return new PollTarget(url, null, null, cause);
    }

    @Override
    public String toString() {
        return url;
    }

    private static URI parse(String url) {
        if (url.isBlank()) {
            throw new IllegalArgumentException("url is missing");
        }
        if (url.length() > MAX_URL_LENGTH) {
            throw new IllegalArgumentException("url is longer than " + MAX_URL_LENGTH + " characters");
        }
        URI uri;
        try {
            uri = new URI((url.contains(":/") ? "" : "http://")
                    + ENDPOINT.matcher(url.strip()).replaceFirst(""));
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException("url is malformed: " + e.getReason());
        }
        if (!"http".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
            throw new IllegalArgumentException("url must start with http:// or https://");
        }
        if (uri.getHost() == null || uri.getPort() > 65_535 || uri.getRawPath().contains("@")) {
            throw new IllegalArgumentException(
                    "url has no valid host and port. A host name cannot hold '_', and '@' or '/'"
                            + " in a password must be percent-encoded");
        }
        if (uri.getRawQuery() != null || uri.getRawFragment() != null) {
            throw new IllegalArgumentException("url must be a base URL, with no query or fragment");
        }
        return uri;
    }

    private static String format(URI uri, String host) {
        return (uri.getScheme() + "://" + host).toLowerCase(Locale.ROOT)
                + (uri.getPort() < 0 ? "" : ":" + uri.getPort())
                + uri.getRawPath().replaceFirst("/+$", "");
    }

    private static String basic(String userAndPassword) {
        return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }
}
