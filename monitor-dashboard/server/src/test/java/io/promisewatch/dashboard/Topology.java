package io.promisewatch.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import io.promisewatch.dashboard.testing.Postgres;
import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;

/**
 * Runs docker-compose.yml's services as plain processes: with its environment, the Dockerfile's commands and the
 * Prometheus files, in which only the addresses are changed to ports on loopback.
 */
final class Topology implements AutoCloseable {

    private static final Pattern COPY = Pattern.compile("COPY --from=build /src/(\\S+) (\\S+)");
    private static final Pattern ENTRYPOINT = Pattern.compile("ENTRYPOINT (.*)");

    private final Path folder;
    private final JsonNode services = DeploymentFilesTest.composeServices();
    private final Map<String, Integer> ports = new HashMap<>();
    private final List<Daemon> started = new ArrayList<>();

    Topology(Path folder) throws IOException, SQLException {
        this.folder = folder;
        Postgres.shared()
                .create(services.at("/postgres/environment/POSTGRES_DB").asString());
        ports.put("postgres:5432", Postgres.shared().port());
        for (String address : List.of("shop-1:8080", "shop-2:8080", "dashboard:8090", "prometheus:9090")) {
            ports.put(address, Programs.freePort());
        }
    }

    Api api(String address) {
        return new Api(ports.get(address));
    }

    /** Starts the service that has this address inside the compose network, or this name if it has no port, from its stage of the Dockerfile. */
    Daemon start(String address) throws IOException {
        JsonNode service = services.get(address.replaceFirst(":.*", ""));
        Map<String, String> environment = new HashMap<>();
        service.get("environment").forEachEntry((name, value) -> environment.put(name, local(value.asString())));
        environment.put("SERVER_ADDRESS", "127.0.0.1");
        environment.put("SERVER_PORT", ports.getOrDefault(address, 0).toString());
        return run(environment, entrypoint(service.at("/build/target").asString()));
    }

    Daemon startPrometheus() throws IOException {
        for (String file : List.of("prometheus.yml", "alerts.yml")) {
            String text =
                    Files.readString(Programs.ROOT.resolve("deploy/prometheus").resolve(file));
            Files.writeString(folder.resolve(file), local(text));
        }
        return run(
                Map.of(),
                List.of(
                        Programs.find("prometheus"),
                        "--config.file=prometheus.yml",
                        "--storage.tsdb.path=samples",
                        local("--web.listen-address=prometheus:9090")));
    }

    /** The text with each address of the compose network replaced by the one here. */
    String local(String text) {
        String local = text;
        for (Map.Entry<String, Integer> port : ports.entrySet()) {
            local = local.replace(port.getKey(), "127.0.0.1:" + port.getValue());
        }
        return local;
    }

    private static List<String> entrypoint(String target) throws IOException {
        String dockerfile = Files.readString(Programs.ROOT.resolve("deploy/Dockerfile"));
        String stage =
                dockerfile.substring(dockerfile.indexOf(" AS " + target + '\n')).split("\nFROM ", 2)[0];
        String json =
                ENTRYPOINT.matcher(stage).results().findFirst().orElseThrow().group(1);
        List<String> words = new ArrayList<>(
                Api.JSON.readTree(json).valueStream().map(JsonNode::asString).toList());
        for (MatchResult copy : COPY.matcher(stage).results().toList()) {
            String built = Programs.built(copy.group(1)).toString();
            words.replaceAll(word -> word.replace(copy.group(2), built));
        }
        assertThat(words.set(0, Daemon.JAVA)).isEqualTo("java");
        words.addAll(1, Daemon.QUICK_START);
        return words;
    }

    private Daemon run(Map<String, String> environment, List<String> command) throws IOException {
        Daemon daemon = new Daemon(folder, environment, command);
        started.add(daemon);
        return daemon;
    }

    @Override
    public void close() {
        started.forEach(Daemon::kill);
    }
}
