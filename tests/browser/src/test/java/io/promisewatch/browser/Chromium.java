package io.promisewatch.browser;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import io.promisewatch.dashboard.testing.Programs;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ExtensionContext.Namespace;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/** Starts one browser for all tests. A test's {@link Tab} parameter is a fresh profile, which is closed after it. */
final class Chromium implements BeforeAllCallback, ParameterResolver {

    /** Generous, since the tests may share the machine. */
    static final double PATIENCE_MILLIS = 30_000;

    private record Running(Playwright playwright, Browser browser) implements AutoCloseable {
        @Override
        public void close() {
            playwright.close();
        }
    }

    /** Skips a class that has no browser before it starts its servers. */
    @Override
    public void beforeAll(ExtensionContext context) {
        browser(context);
    }

    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return parameter.getParameter().getType() == Tab.class;
    }

    @Override
    public Tab resolveParameter(ParameterContext parameter, ExtensionContext context) {
        return context.getStore(Namespace.create(Chromium.class))
                .computeIfAbsent(Tab.class, type -> new Tab(browser(context)), Tab.class);
    }

    private static Browser browser(ExtensionContext context) {
        Path program = Path.of(System.getProperty("chromium", "chromium"));
        Path found = program.isAbsolute() ? program : Path.of(Programs.find(program.toString()));
        return context.getRoot()
                .getStore(Namespace.GLOBAL)
                .computeIfAbsent(Running.class, type -> launch(found), Running.class)
                .browser();
    }

    private static Running launch(Path program) {
        PlaywrightAssertions.setDefaultAssertionTimeout(PATIENCE_MILLIS);
        Playwright playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        return new Running(
                playwright, playwright.chromium().launch(new BrowserType.LaunchOptions().setExecutablePath(program)));
    }
}
