package io.promisewatch.dashboard.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.fleet.PushReceiver;
import jakarta.servlet.http.HttpServletRequest;
import java.security.MessageDigest;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The one route that the ingest token opens. The token is checked before any of the body is read. */
@RestController
class PushController {

    static final String PATH = "/api/push";

    private static final Logger log = LoggerFactory.getLogger(PushController.class);
    private static final int MAX_ADDRESSES = 1000;

    private final PushReceiver receiver;
    private final @Nullable String token;
    private final Cache<String, Boolean> recentlyRefused = Caffeine.newBuilder()
            .maximumSize(MAX_ADDRESSES)
            .expireAfterWrite(Duration.ofMinutes(10))
            .build();

    PushController(PushReceiver receiver, DashboardProperties properties) {
        this.receiver = receiver;
        this.token = properties.ingestToken();
    }

    @PostMapping(PATH)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void push(HttpServletRequest request) throws Exception {
        if (token == null) {
            throw refusal(
                    request,
                    HttpStatus.FORBIDDEN,
                    "the service takes no pushes until promisewatch.dashboard.ingest-token is set");
        }
        String given = requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        if (!MessageDigest.isEqual(given.getBytes(UTF_8), ("Bearer " + token).getBytes(UTF_8))) {
            throw refusal(
                    request, HttpStatus.UNAUTHORIZED, "promisewatch.push.token is not the service's ingest token");
        }
        receiver.receive(request.getInputStream());
    }

    private ResponseStatusException refusal(HttpServletRequest request, HttpStatus status, String reason) {
        if (recentlyRefused.asMap().putIfAbsent(request.getRemoteAddr(), true) == null) {
            log.warn("Refused a push from {}: {}", request.getRemoteAddr(), reason);
        }
        return new ResponseStatusException(status, reason);
    }
}
