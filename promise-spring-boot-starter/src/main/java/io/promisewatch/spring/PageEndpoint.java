package io.promisewatch.spring;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.actuate.endpoint.EndpointId;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.web.PathMappedEndpoints;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.boot.actuate.endpoint.web.annotation.WebEndpoint;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.util.MimeType;
import org.springframework.util.StringUtils;
import org.springframework.web.util.HtmlUtils;

/** Serves the page. Its links are relative, so it works under any context path, base path or proxy prefix. */
@WebEndpoint(id = PageEndpoint.ID)
final class PageEndpoint {
    static final String ID = "promisesui";
    static final String CONFIG = "config.json";

    static final String POLICY_HEADER = "Content-Security-Policy";

    /**
     * Strict, because Spring Security leaves out the application's own policy where a response has one already. It has
     * no {@code frame-ancestors}, which would overrule the application's {@code X-Frame-Options}.
     */
    static final String POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'none';"
            + " require-trusted-types-for 'script'";

    private static final String FOLDER = "META-INF/promisewatch/ui/";
    private static final Pattern ASSET = Pattern.compile("[\\w-]+(?:\\.min)?\\.(js|css|svg)");
    private static final Map<String, String> TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private final ObjectProvider<PathMappedEndpoints> endpoints;

    /** What a write must send to pass Spring Security. */
    record Csrf(String header, String token) {}

    /** Puts the page's files into a native image. */
    static final class FileHints implements RuntimeHintsRegistrar {
        @Override
        public void registerHints(RuntimeHints hints, @Nullable ClassLoader loader) {
            hints.resources().registerPattern(FOLDER + "*");
        }
    }

    PageEndpoint(ObjectProvider<PathMappedEndpoints> endpoints) {
        this.endpoints = endpoints;
    }

    @ReadOperation(produces = "text/html")
    public WebEndpointResponse<Resource> page() throws IOException {
        String assets = HtmlUtils.htmlEscape(StringUtils.getFilename(path(ID)));
        return text(
                file("index.html").getContentAsString(StandardCharsets.UTF_8).replace("{{assets}}", assets),
                "text/html");
    }

    WebEndpointResponse<Resource> asset(String name) {
        Matcher asset = ASSET.matcher(name);
        return asset.matches() && file(name).exists()
                ? answer(file(name), Objects.requireNonNull(TYPES.get(asset.group(1))))
                : new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
    }

    WebEndpointResponse<Resource> config(@Nullable Csrf csrf) {
        String api = path(PromisesEndpoint.ID);
        String dump = path("promisedump");
        String up = "../".repeat(StringUtils.countOccurrencesOf(path(ID), "/"));
        return text(
                "{\"source\":\"endpoint\",\"api\":%s,%s\"csrf\":%s}"
                        .formatted(
                                api.isEmpty() ? "null" : quoted(up + api),
                                dump.isEmpty() ? "" : "\"dump\":" + quoted(up + dump) + ",",
                                csrf == null
                                        ? "null"
                                        : "{\"header\":%s,\"token\":%s}"
                                                .formatted(quoted(csrf.header()), quoted(csrf.token()))),
                "application/json");
    }

    /** Returns an endpoint's path below Actuator's base path; empty if it is not exposed. */
    private String path(String id) {
        String path = endpoints.getObject().getRootPath(EndpointId.of(id));
        return path == null ? "" : path.replaceAll("^/+|/+$", "");
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private static Resource file(String name) {
        return new ClassPathResource(FOLDER + name, PageEndpoint.class.getClassLoader());
    }

    private static WebEndpointResponse<Resource> text(String text, String type) {
        return answer(new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8)), type);
    }

    private static WebEndpointResponse<Resource> answer(Resource body, String type) {
        return new WebEndpointResponse<>(body, new MimeType(MimeType.valueOf(type), StandardCharsets.UTF_8));
    }
}
