package io.promisewatch.spring;

import io.promisewatch.monitor.AgentStatus;
import io.promisewatch.monitor.Monitor;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.core.env.Environment;

/** Says, once the application is ready, where the page is or which setting exposes it, and if futures are not watched. */
final class StartupLine implements ApplicationListener<ApplicationReadyEvent> {
    private final ApplicationContext context;
    private final Environment environment;
    private final Monitor monitor;

    StartupLine(ApplicationContext context, Monitor monitor) {
        this.context = context;
        this.environment = context.getEnvironment();
        this.monitor = monitor;
    }

    @Override
    public void onApplicationEvent(ApplicationReadyEvent event) {
        if (event.getApplicationContext().equals(context)) {
            LogFactory.getLog(ApplicationLogger.NAME).info(text() + aboutFutures());
        }
    }

    private String text() {
        if (!monitor.isEnabled()) {
            return "PromiseWatch's monitor is off: promisewatch.monitor.enabled is false";
        }
        PathMappedEndpoints endpoints =
                context.getBeanProvider(PathMappedEndpoints.class).getIfUnique();
        if (endpoints == null || setting("management.server.port").equals("-1")) {
            return "PromiseWatch reports to the log and the meters. Its page needs Actuator on a web server";
        }
        String page = endpoints.getPath(EndpointId.of(PageEndpoint.ID));
        if (page == null || endpoints.getPath(EndpointId.of(PromisesEndpoint.ID)) == null) {
            return "PromiseWatch reports to the log and the meters. For its page, add promises,promisesui to"
                    + " management.endpoints.web.exposure.include";
        }
        return "PromiseWatch's page is at " + url(page);
    }

    /** Without this, a monitor that sees no future would look like one that has found no problem. */
    private String aboutFutures() {
        AgentStatus agent = monitor.agent();
        if (!monitor.isEnabled() || agent.cause() == null) {
            return "";
        }
        return (agent.on() ? " (" : " (futures and tasks are NOT watched: ") + agent.cause() + ")";
    }

    private String url(String page) {
        String serverPort = setting("local.server.port");
        String managementPort = setting("local.management.port");
        boolean apart = !managementPort.isEmpty() && !managementPort.equals(serverPort);
        String prefix = apart ? setting("management.server.base-path") : applicationPrefix();
        String path = ("/" + prefix + "/" + page).replaceAll("/+", "/");
        String port = apart ? managementPort : serverPort;
        if (port.isEmpty()) {
            // Deployed to a container, which alone knows the address.
            return path + ", below the application's root";
        }
        String server = apart ? "management.server" : "server";
        boolean secure = usesTls(server).or(() -> usesTls("server")).orElse(false);
        return (secure ? "https://" : "http://") + host(setting(server + ".address")) + ":" + port + path;
    }

    private String applicationPrefix() {
        return context.getBeanNamesForType(ReactiveConfiguration.class).length > 0
                ? setting("spring.webflux.base-path")
                : setting("server.servlet.context-path") + "/" + setting("spring.mvc.servlet.path");
    }

    /** Boot switches TLS on as soon as any of its settings is given. */
    private Optional<Boolean> usesTls(String server) {
        Map<String, String> ssl = Binder.get(environment)
                .bind(server + ".ssl", Bindable.mapOf(String.class, String.class))
                .orElseGet(Map::of);
        return ssl.isEmpty()
                ? Optional.empty()
                : Optional.of(environment.getProperty(server + ".ssl.enabled", Boolean.class, true));
    }

    private static String host(String address) {
        if (Set.of("", "0.0.0.0", "::").contains(address)) {
            return "localhost";
        }
        return address.contains(":") && !address.startsWith("[") ? "[" + address + "]" : address;
    }

    private String setting(String name) {
        return environment.getProperty(name, "").strip();
    }
}
