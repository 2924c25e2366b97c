package io.promisewatch.dashboard.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.http.MediaType;
import org.springframework.http.MediaTypeFactory;
import org.springframework.http.ResponseEntity;
import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Serves the page from its jar, tells it that its source is the service, and serves the form to sign in. */
@RestController
class PageController {

    private static final String FOLDER = "META-INF/promisewatch/ui/";
    private static final MediaType HTML = new MediaType(MediaType.TEXT_HTML, UTF_8);
    private static final Map<String, String> NOTICES = Map.of(
            "error",
            "The user name or the password is wrong.",
            "expired",
            "The form had expired. Please try again.",
            "throttled",
            "Too many attempts have failed. Wait ten seconds, and try again.",
            "logout",
            "You have signed out.");

    record CsrfView(String header, String token) {}

    record PageConfig(String source, String api, CsrfView csrf) {}

    @GetMapping("/")
    ResponseEntity<String> page() throws IOException {
        String html = new ClassPathResource(FOLDER + "index.html").getContentAsString(UTF_8);
        return ResponseEntity.ok().contentType(HTML).body(html.replace("{{assets}}", "assets"));
    }

    /**
     * Spring Security's own form would lose the view that a link led to. This one has no {@code action}, so the
     * browser carries the URL's fragment through the post and the redirect after it.
     */
    @GetMapping(SecurityConfiguration.LOGIN)
    ResponseEntity<String> signIn(CsrfToken csrf, @RequestParam Map<String, String> query) throws IOException {
        String notice = query.keySet().stream()
                .map(NOTICES::get)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        String html = new ClassPathResource("sign-in.html").getContentAsString(UTF_8);
        return ResponseEntity.ok()
                .contentType(HTML)
                .body(html.replace("{{notice}}", notice).replace("{{token}}", csrf.getToken()));
    }

    @GetMapping("/assets/config.json")
    PageConfig config(CsrfToken csrf) {
        return new PageConfig("service", "api/problems", new CsrfView(csrf.getHeaderName(), csrf.getToken()));
    }

    @GetMapping("/assets/{name:[a-z0-9.-]+\\.(?:js|css|svg)}")
    ResponseEntity<Resource> asset(@PathVariable String name) {
        Resource file = new ClassPathResource(FOLDER + name);
        return file.exists()
                ? ResponseEntity.ok()
                        .contentType(MediaTypeFactory.getMediaType(name).orElseThrow())
                        .body(file)
                : ResponseEntity.notFound().build();
    }
}
