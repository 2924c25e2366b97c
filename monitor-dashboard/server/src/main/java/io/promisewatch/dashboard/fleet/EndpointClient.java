package io.promisewatch.dashboard.fleet;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.ssl.NoSuchSslBundleException;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** Fetches from an instance's endpoint, within a time and a size. Every failure is a {@link PollFailure}. */
@Component
class EndpointClient {

    /** By the name of their SSL bundle; the empty name is for instances that name none. */
    private final Map<String, HttpClient> clients = new ConcurrentHashMap<>();

    private final Duration timeout;
    private final long maxBytes;

    EndpointClient(DashboardProperties properties, SslBundles bundles) {
        timeout = properties.pollTimeout();
        maxBytes = properties.maxResponseSize().toBytes();
        clients.put("", builder().build());
        if (properties.sslBundle() != null) {
            addClient("", "ssl-bundle", properties.sslBundle(), bundles);
        }
        properties.instances().forEach((index, instance) -> {
            String name = instance.sslBundle();
            if (name != null && !name.isBlank() && !clients.containsKey(name)) {
                addClient(name, "instances[" + index + "].ssl-bundle", name, bundles);
            }
        });
    }

    private void addClient(String key, String setting, String bundle, SslBundles bundles) {
        Consumer<SslBundle> use = current -> clients.put(
                key, builder().sslContext(current.createSslContext()).build());
        try {
            use.accept(bundles.getBundle(bundle));
            bundles.addBundleUpdateHandler(bundle, use);
        } catch (NoSuchSslBundleException e) {
            throw new InvalidConfigurationPropertyValueException(
                    DashboardProperties.PREFIX + '.' + setting,
                    bundle,
                    "there is no such bundle. Define it as in spring.ssl.bundle.pem." + bundle
                            + ".truststore.certificate=file:ca.pem");
        }
    }

    private HttpClient.Builder builder() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                // Ends before the whole timeout, so that a host that is gone is down and not slow.
                .connectTimeout(timeout.multipliedBy(3).dividedBy(4));
    }

    /** The body of {@code /promises} and what follows it; empty on a 404. */
    Promise<Optional<byte[]>> get(PollTarget target, String basePath, String suffix) {
        String unreachable = target.unreachable();
        if (unreachable != null) {
            return Promise.reject(new PollFailure(InstanceStatus.DOWN, unreachable));
        }
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(target.url() + basePath + "/promises" + suffix))
                .header("Accept", "application/json");
        String authorization = target.authorization();
        if (authorization != null) {
            request.header("Authorization", authorization);
        }
        HttpClient http = requireNonNull(clients.get(requireNonNullElse(target.sslBundle(), "")));
        // The client's own timeout ends with the headers, and would let a body trickle for ever.
        CompletableFuture<HttpResponse<Optional<byte[]>>> exchange =
                http.sendAsync(request.build(), head -> new LimitedBody(maxBytes));
        return Promise.when(exchange).timeout(timeout).then(this::body, failure -> {
            exchange.cancel(true);
            throw failure instanceof CancellationException ? failure : explain(failure);
        });
    }

    private Optional<byte[]> body(HttpResponse<Optional<byte[]>> response) {
        int status = response.statusCode();
        if (status == 401 || status == 403) {
            throw new PollFailure(
                    InstanceStatus.UNAUTHORISED, "HTTP " + status + ": check the credentials set for this instance");
        } else if (status == 404) {
            return Optional.empty();
        } else if (status >= 500) {
            throw new PollFailure(InstanceStatus.DOWN, "HTTP " + status);
        } else if (status / 100 == 3) {
            throw PollFailure.invalid(
                    "HTTP " + status + ": redirects are not followed; set the final URL, or credentials"
                            + " if it leads to a login page");
        } else if (status != 200) {
            throw PollFailure.invalid("HTTP " + status);
        } else if (response.body().isEmpty()) {
            throw PollFailure.invalid("the answer is larger than max-response-size (" + maxBytes + " bytes)");
        }
        return response.body();
    }

    private PollFailure explain(Throwable failure) {
        if (failure instanceof TimeoutException) {
            return new PollFailure(InstanceStatus.SLOW, "no whole answer within " + timeout.toMillis() + " ms");
        }
        Throwable root = NestedExceptionUtils.getMostSpecificCause(failure);
        if (failure instanceof HttpConnectTimeoutException) {
            return new PollFailure(InstanceStatus.DOWN, "connecting timed out");
        } else if (root instanceof UnresolvedAddressException) {
            return new PollFailure(InstanceStatus.DOWN, "the host name has no address");
        } else if (failure instanceof ConnectException) {
            return new PollFailure(
                    InstanceStatus.DOWN,
                    "cannot connect: " + requireNonNullElse(root.getMessage(), "connection refused"));
        } else if (failure instanceof SSLException) {
            return new PollFailure(
                    InstanceStatus.DOWN,
                    "TLS failed: " + JsonField.clean(String.valueOf(root.getMessage()), 200)
                            + ". For a private CA, set ssl-bundle");
        } else if (failure instanceof ProtocolException || root instanceof IllegalArgumentException) {
            return PollFailure.invalid("the answer is not HTTP");
        }
        return new PollFailure(
                InstanceStatus.DOWN, "the connection broke (" + root.getClass().getSimpleName() + ")");
    }
}
