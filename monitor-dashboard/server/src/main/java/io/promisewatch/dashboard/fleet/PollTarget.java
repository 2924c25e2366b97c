package io.promisewatch.dashboard.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.Base64;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Where to poll.
 *
 * @param url the Actuator base URL, with no credentials and no slash at the end
 * @param authorization the header's value
 * @param unreachable why it cannot be polled, such as a name that has no address
 */
record PollTarget(
        String url,
        @Nullable String authorization,
        @Nullable String unreachable) {

    private static final int MAX_URL_LENGTH = 500;

    /** Moves any credentials out of the URL. No error quotes it, because of them. */
    static PollTarget of(@Nullable String url, @Nullable String authorization) {
        URI uri = parse(url);
        String userInfo = uri.getUserInfo();
        if (userInfo != null && authorization != null) {
            throw new IllegalArgumentException("credentials are set twice, in the URL and beside it");
        }
        return new PollTarget(
                format(uri, uri.getHost()),
                userInfo == null ? authorization : basic(userInfo.contains(":") ? userInfo : userInfo + ':'),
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

    String host() {
        return URI.create(url).getHost();
    }

    PollTarget at(InetAddress address) {
        String literal =
                address instanceof Inet6Address ? '[' + address.getHostAddress() + ']' : address.getHostAddress();
        return new PollTarget(format(URI.create(url), literal), authorization, null);
    }

    PollTarget unreachable(String cause) {
        return new PollTarget(url, null, cause);
    }

    @Override
    public String toString() {
        return url;
    }

    private static URI parse(@Nullable String url) {
        if (url == null || url.isBlank()) {
            throw new IllegalArgumentException("url is missing");
        }
        if (url.length() > MAX_URL_LENGTH) {
            throw new IllegalArgumentException("url is longer than " + MAX_URL_LENGTH + " characters");
        }
        URI uri;
        try {
            uri = new URI(url.strip());
        } catch (URISyntaxException e) {
            throw new IllegalArgumentException(
                    "url is malformed at character " + (e.getIndex() + 1) + ": " + e.getReason());
        }
        if (!"http".equalsIgnoreCase(uri.getScheme()) && !"https".equalsIgnoreCase(uri.getScheme())) {
            throw new IllegalArgumentException(
                    "url must start with http:// or https://, as in http://shop:8080/actuator");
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
