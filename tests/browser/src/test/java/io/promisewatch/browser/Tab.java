package io.promisewatch.browser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.LocatorAssertions;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.ScreenshotCaret;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** A browser tab. Closing it fails the test if the console had an error, or if another host was asked for anything. */
final class Tab implements AutoCloseable {

    private static final int DESKTOP = 1280;
    private static final int PHONE = 360;
    private static final int HEIGHT = 800;

    private static final String SERIOUS_FINDINGS = """
            async () => (await axe.run({ preload: false, resultTypes: ["violations"] })).violations
              .filter(({ impact }) => impact === "serious" || impact === "critical")
              .flatMap(({ id, nodes }) => nodes.map((node) => `${id} at ${node.target}: ${node.failureSummary}`))""";

    final Page page;
    private final List<String> errors = new ArrayList<>();
    private boolean requestsMayFail;

    Tab(Browser browser) {
        page = browser.newPage(new Browser.NewPageOptions()
                .setViewportSize(DESKTOP, HEIGHT)
                .setLocale("en-GB")
                .setPermissions(List.of("clipboard-read", "clipboard-write")));
        page.setDefaultTimeout(Chromium.PATIENCE_MILLIS);
        page.onPageError(errors::add);
        page.onConsoleMessage(message -> {
            // Pages that name no icon, such as Spring Security's form, make the browser guess one.
            boolean guessedIcon = message.location().contains("/favicon.ico");
            boolean allowed = requestsMayFail && message.text().startsWith("Failed to load resource");
            if (message.type().equals("error") && !guessedIcon && !allowed) {
                errors.add(message.text() + " at " + message.location());
            }
        });
        page.onRequest(request -> {
            if (!request.url().startsWith("http://127.0.0.1:")) {
                errors.add("A request to another host: " + request.url());
            }
        });
    }

    /** Playwright's assertions, which wait, under a name that does not clash with AssertJ's. */
    static LocatorAssertions expect(Locator locator) {
        return PlaywrightAssertions.assertThat(locator);
    }

    /** From now on. The browser itself logs each failed request as an error. */
    void allowFailedRequests() {
        requestsMayFail = true;
    }

    void open(String url) {
        page.navigate(url);
    }

    /** Fills in Spring Security's form. */
    void signIn(String password) {
        find("input[name=username]").fill("user");
        find("input[name=password]").fill(password);
        button("Sign in").click();
    }

    Locator find(String selector) {
        return page.locator(selector);
    }

    Locator button(String name) {
        return named(AriaRole.BUTTON, name);
    }

    Locator link(String name) {
        return named(AriaRole.LINK, name);
    }

    Locator card(String heading) {
        return named(AriaRole.REGION, heading);
    }

    Locator select(String label) {
        return named(AriaRole.COMBOBOX, label);
    }

    private Locator named(AriaRole role, String name) {
        return page.getByRole(role, new Page.GetByRoleOptions().setName(name).setExact(true));
    }

    Locator heading() {
        return find("h1");
    }

    /** The links in the list of problems, from the top. */
    Locator problems() {
        return find(".problems a");
    }

    Locator row(String text) {
        return find("tbody tr").filter(new Locator.FilterOptions().setHasText(text));
    }

    /** One of the overview's headline figures. */
    Locator figure(String name) {
        return find(".figures > div:has(dt:text-is('" + name + "')) .figure");
    }

    void press(String... keys) {
        for (String key : keys) {
            page.keyboard().press(key);
        }
    }

    String evaluate(String expression) {
        return String.valueOf(page.evaluate(expression));
    }

    /** Checks the view in both themes and on a phone. {@code -Dscreenshots} also saves pictures of it. */
    void audit(String view) {
        page.evaluate(axe() + ";null");
        look(view, ColorScheme.DARK, DESKTOP);
        look(view, ColorScheme.LIGHT, PHONE);
        look(view, ColorScheme.LIGHT, DESKTOP);
    }

    private void look(String view, ColorScheme scheme, int width) {
        String theme = scheme.name().toLowerCase(Locale.ROOT);
        String name = view + "-" + (width == PHONE ? "phone" : theme);
        page.setViewportSize(width, HEIGHT);
        page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(scheme));
        page.evaluate("new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn)))");
        assertThat(evaluate("getComputedStyle(document.body).backgroundColor"))
                .as("background of %s", name)
                .matches(scheme == ColorScheme.DARK ? "rgb\\(\\d\\d?,.*" : "rgb\\(2\\d\\d,.*");
        assertThat((List<?>) page.evaluate(SERIOUS_FINDINGS))
                .as("axe on %s", name)
                .isEmpty();
        assertThat(evaluate("document.documentElement.scrollWidth"))
                .as("width of %s", name)
                .isEqualTo("" + width);
        if (Boolean.getBoolean("screenshots")) {
            page.screenshot(new Page.ScreenshotOptions()
                    .setFullPage(true)
                    .setCaret(ScreenshotCaret.INITIAL)
                    .setPath(Path.of("target", "screenshots", name + ".png")));
        }
    }

    private static String axe() {
        try (InputStream script = Tab.class.getResourceAsStream("/axe.min.js")) {
            return new String(script.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        page.close();
        assertThat(errors).as("errors in the browser's console").isEmpty();
    }
}
