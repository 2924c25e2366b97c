package io.promisewatch.dashboard;

import static io.promisewatch.dashboard.testing.SimulatedFleet.reply;
import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.ListedRegistry;
import io.promisewatch.dashboard.testing.Programs;
import io.promisewatch.dashboard.testing.SimulatedFleet;
import io.promisewatch.dashboard.testing.SimulatedInstance;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.jks.JksSslStoreBundle;
import org.springframework.boot.ssl.jks.JksSslStoreDetails;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cloud.client.ServiceInstance;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** The whole service, polling a fleet in which most instances misbehave. */
@ExtendWith(OutputCaptureExtension.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class ServiceFixture {

    static final String SECRET = "hunter2-of-the-instance";
    static final String BASIC = Api.basic("ops", SECRET);

    final Map<String, SimulatedInstance> instances = new HashMap<>();
    private final List<String> settings = new ArrayList<>();
    final List<ServiceInstance> registered = new CopyOnWriteArrayList<>();
    SimulatedFleet fleet;
    private SimulatedFleet rooted;
    private HttpsServer secured;
    private ConfigurableApplicationContext service;
    int port;
    Api api;

    @BeforeAll
    void start(@TempDir Path folder) throws Exception {
        fleet = new SimulatedFleet();
        for (String name : List.of(
                "shape", "delta", "forgetful", "triage", "flaky", "unstorable", "redirected", "named", "registered")) {
            instances.put(name, new SimulatedInstance(name));
            instances.get(name).fail("f1", 3);
            fleet.add(name, instances.get(name));
        }
        Stream.of("shape", "delta", "forgetful", "triage", "flaky", "unstorable")
                .forEach(name -> poll(fleet.url(name)));
        set(poll("http://localhost:" + fleet.port() + "/named"), "all-addresses=true");
        addTypedAndSecuredInstances(folder);
        addInstancesWithCredentials();
        addBrokenInstances();

        Stream.of(
                        "server.port=0",
                        "server.request.header.forwarded.strategy=framework",
                        "server.request.header.forwarded.use-prefix=true",
                        "spring.datasource.url=jdbc:h2:file:" + folder.resolve("history"),
                        "spring.security.user.password=" + Api.PASSWORD,
                        "logging.level.io.promisewatch.dashboard=debug",
                        "promisewatch.dashboard.poll-interval=300ms",
                        "promisewatch.dashboard.poll-timeout=3s",
                        "promisewatch.dashboard.poll-concurrency=4",
                        "promisewatch.dashboard.max-response-size=100KB",
                        "promisewatch.dashboard.ingest-token=" + Api.INGEST_TOKEN,
                        "promisewatch.dashboard.max-push-size=100KB",
                        "promisewatch.dashboard.discovery.path=/registered")
                .forEach(setting -> settings.add("--" + setting));
        service = new SpringApplicationBuilder(DashboardApplication.class)
                .initializers(context ->
                        context.getBeanFactory().registerSingleton("registry", new ListedRegistry(registered)))
                .run(settings.toArray(String[]::new));
        port = service.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
        api = new Api(port).signIn(Api.PASSWORD);
        // Each test sees only its own output and that of this method.
        eventually(() ->
                assertThat(instance("wrong-user").get("status").asString()).isEqualTo("unauthorised"));
    }

    private void addTypedAndSecuredInstances(Path folder) throws Exception {
        SimulatedInstance typed = new SimulatedInstance("typed");
        fleet.add("actuator", typed);
        poll("127.0.0.1:" + fleet.port());

        String keys = folder.resolve("keys.p12").toString();
        Programs.run(
                folder,
                List.of(
                        Path.of(Daemon.JAVA).resolveSibling("keytool").toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=private",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        keys,
                        "-storepass",
                        "changeit"));
        SslBundle bundle = SslBundle.of(
                new JksSslStoreBundle(
                        JksSslStoreDetails.forLocation("file:" + keys).withPassword("changeit"), null),
                SslBundleKey.of("changeit"));
        secured = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        secured.setHttpsConfigurator(new HttpsConfigurator(bundle.createSslContext()));
        SimulatedInstance behindTls = new SimulatedInstance("tls");
        secured.createContext("/", exchange -> {
            try (exchange) {
                SimulatedFleet.serve(behindTls, exchange);
            }
        });
        secured.start();
        String base = "https://127.0.0.1:" + secured.getAddress().getPort();
        set("--spring.ssl.bundle.jks.private.truststore.", "location=file:" + keys, "password=changeit");
        set(poll(base + "/trusted"), "ssl-bundle=private");
        poll(base + "/untrusted");

        // Its base path is the root, and it refuses everything else.
        rooted = new SimulatedFleet();
        rooted.add("promises", new SimulatedInstance("rooted"));
        rooted.add("actuator", exchange -> reply(exchange, 401, ""));
        poll("http://127.0.0.1:" + rooted.port());
    }

    private void addInstancesWithCredentials() {
        SimulatedInstance guarded = new SimulatedInstance("guarded");
        HttpHandler checking = exchange -> {
            if (Set.of(BASIC, "Bearer " + SECRET)
                    .contains(String.valueOf(exchange.getRequestHeaders().getFirst("Authorization")))) {
                SimulatedFleet.serve(guarded, exchange);
            } else {
                reply(exchange, 401, "");
            }
        };
        set(poll(fleet.add("basic", checking)), "username=ops", "password=" + SECRET);
        set(poll(fleet.add("bearer", checking)), "token=" + SECRET);
        poll(fleet.add("in-url", checking).replace("//", "//ops:" + SECRET + "@"));
        set(poll(fleet.add("wrong-user", checking)), "username=dev", "password=" + SECRET);
        set(
                poll(fleet.add(
                        "echo",
                        exchange -> reply(
                                exchange,
                                200,
                                exchange.getRequestHeaders()
                                        .getFirst("Authorization")
                                        .substring(7)))),
                "token=" + SECRET);
    }

    private void addBrokenInstances() {
        poll(fleet.add("failing", exchange -> reply(exchange, 503, "")));
        poll(fleet.add("unexposed", exchange -> reply(exchange, 404, "")));
        poll(fleet.add("html", exchange -> reply(exchange, 200, "<html>")));
        poll(fleet.add("other-json", exchange -> reply(exchange, 200, "{\"status\": \"UP\"}")));
        poll(fleet.add("hanging-up", exchange -> {}));
        poll(fleet.add("silent", exchange -> fleet.hang()));
        poll(fleet.add("stalling", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
            fleet.hang();
        }));
        poll(fleet.add("endless", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            while (!Thread.currentThread().isInterrupted()) {
                exchange.getResponseBody().write(new byte[8192]);
            }
        }));
        poll(fleet.add("redirecting", exchange -> {
            exchange.getResponseHeaders().add("Location", fleet.url("redirected") + "/promises");
            reply(exchange, 302, "");
        }));
        poll("http://127.0.0.1:" + Programs.freePort() + "/closed");
    }

    @AfterAll
    void stop() {
        service.close();
        fleet.close();
        rooted.close();
        secured.stop(0);
    }

    private String poll(String url) {
        String prefix = "--promisewatch.dashboard.instances[" + settings.size() + "].";
        set(prefix, "url=" + url);
        return prefix;
    }

    private void set(String prefix, String... values) {
        Stream.of(values).forEach(value -> settings.add(prefix + value));
    }

    void sql(String statement) {
        service.getBean(JdbcTemplate.class).execute(statement);
    }

    List<String> urls() {
        return api.get("/api/instances").get("instances").findValuesAsString("url");
    }

    JsonNode instance(String name) {
        return api.get("/api/instances")
                .get("instances")
                .valueStream()
                .filter(instance -> instance.get("url").asString().endsWith('/' + name))
                .findFirst()
                .orElseThrow(() -> new AssertionError(name + " is not listed"));
    }

    JsonNode problem(String application) {
        JsonNode problems = api.get("/api/problems?application=" + application).get("problems");
        assertThat(problems).hasSize(1);
        return problems.get(0);
    }

    JsonNode detail(String application) {
        return api.get("/api/problems/" + problem(application).get("id").asString());
    }

    void awaitCount(String application, int count) {
        eventually(() -> assertThat(problem(application).get("count").asInt()).isEqualTo(count));
    }
}
