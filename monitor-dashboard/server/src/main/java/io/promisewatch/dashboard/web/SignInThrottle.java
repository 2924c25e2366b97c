package io.promisewatch.dashboard.web;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.github.bucket4j.Bucket;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.security.authentication.event.AuthenticationFailureBadCredentialsEvent;
import org.springframework.security.web.authentication.WebAuthenticationDetails;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Logs failed sign-ins, by form and by HTTP Basic, and slows down the address that they come from. Past its allowance an
 * address is refused before its password is looked at, so guessing gains nothing; sessions that exist go on.
 */
final class SignInThrottle extends OncePerRequestFilter {

    private static final Logger log = LoggerFactory.getLogger(SignInThrottle.class);
    private static final int FREE_FAILURES = 5;
    private static final Duration ONE_MORE_AFTER = Duration.ofSeconds(10);
    private static final int MAX_ADDRESSES = 100_000;

    private final LoadingCache<String, Bucket> allowances = Caffeine.newBuilder()
            .maximumSize(MAX_ADDRESSES)
            .expireAfterAccess(Duration.ofHours(1))
            .build(address -> Bucket.builder()
                    .addLimit(limit -> limit.capacity(FREE_FAILURES).refillGreedy(1, ONE_MORE_AFTER))
                    .build());

    /** The user name stays out of the log, since people type their password there by mistake. */
    void failed(AuthenticationFailureBadCredentialsEvent event) {
        if (event.getAuthentication().getDetails() instanceof WebAuthenticationDetails details) {
            log.warn("Failed sign-in from {}", details.getRemoteAddress());
            // Attempts that ran side by side leave a debt, which must be waited off.
            allowances.get(details.getRemoteAddress()).consumeIgnoringRateLimits(1);
        }
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        boolean byForm =
                request.getMethod().equals("POST") && request.getServletPath().equals(SecurityConfiguration.LOGIN);
        Bucket allowance = allowances.getIfPresent(request.getRemoteAddr());
        if (allowance == null
                || allowance.getAvailableTokens() > 0
                || !(byForm || request.getHeader(HttpHeaders.AUTHORIZATION) != null)) {
            chain.doFilter(request, response);
        } else if (byForm) {
            response.sendRedirect(request.getContextPath() + SecurityConfiguration.LOGIN + "?throttled");
        } else {
            long wait = TimeUnit.NANOSECONDS.toSeconds(
                            allowance.estimateAbilityToConsume(1).getNanosToWaitForRefill())
                    + 1;
            response.setStatus(HttpStatus.TOO_MANY_REQUESTS.value());
            response.setHeader(HttpHeaders.RETRY_AFTER, String.valueOf(wait));
            response.setContentType(MediaType.APPLICATION_JSON_VALUE);
            response.getWriter().write("{\"error\":\"too many failed sign-ins from this address\"}");
        }
    }
}
