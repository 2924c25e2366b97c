package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The page at the addresses that Actuator can give it, behind the security that Boot sets up by default. Each test
 * closes its tab first, which would otherwise go on asking a closed port.
 */
@ExtendWith(Chromium.class)
class HostingIT {

    /** Reads and writes: forgetting needs the CSRF token. */
    private static void signInAndForget(Tab tab, Application shop, String page) {
        shop.bugs().loseMail();
        tab.open(page);
        tab.signIn(Application.PASSWORD);
        tab.link("IOException").click();
        expect(tab.card("Trace")).containsText("Bugs.loseMail");

        tab.button("Forget").click();
        // A refresh may ask for the problem just after it is gone.
        tab.allowFailedRequests();
        tab.button("Forget it").click();
        expect(tab.find(".state")).containsText("No problems");
        assertThat(shop.monitor().overview().problems()).isEmpty();
    }

    @Test
    void worksUnderAContextPathAndKeepsItsViewThroughSignIn(Tab tab) {
        try (Application shop = Application.secured("server.servlet.context-path=/shop");
                tab) {
            signInAndForget(tab, shop, shop.url() + "/shop/actuator/promisesui");

            tab.button("Stuck").click();
            expect(tab.link("Clear filters")).isVisible();
            tab.page.context().clearCookies();
            expect(tab.find("[role=alert]")).containsText("You are not signed in");
            tab.button("Sign in").click();
            tab.signIn(Application.PASSWORD);
            expect(tab.button("Stuck")).hasAttribute("aria-pressed", "true");

            tab.open("about:blank");
            tab.page.context().clearCookies();
            tab.open(shop.url() + "/shop/actuator/promisesui#/?kind=blocked");
            tab.signIn(Application.PASSWORD);
            expect(tab.button("Blocked")).hasAttribute("aria-pressed", "true");
        }
    }

    @Test
    void worksOnAManagementPortWithOtherPaths(Tab tab) {
        try (Application shop = Application.secured(
                        "management.server.port=0",
                        "management.server.address=127.0.0.1",
                        "management.server.base-path=/admin",
                        "management.endpoints.web.base-path=/manage",
                        "management.endpoints.web.path-mapping.promises=failures",
                        "management.endpoints.web.path-mapping.promisesui=dashboard");
                tab) {
            signInAndForget(tab, shop, shop.managementUrl() + "/admin/manage/dashboard");
        }
    }

    @Test
    void worksOnWebFlux(Tab tab) {
        try (Application shop = Application.secured("spring.main.web-application-type=reactive");
                tab) {
            signInAndForget(tab, shop, shop.page());
        }
    }

    @Test
    void worksWhereTheCsrfTokenComesInACookie(Tab tab) {
        try (Application shop = Application.securedForSinglePage();
                tab) {
            signInAndForget(tab, shop, shop.page());
        }
    }

    @Test
    void aMonitorThatIsOffIsNotShownAsAllClear(Tab tab) {
        try (Application shop = Application.open("promisewatch.monitor.enabled=false");
                tab) {
            tab.open(shop.page());
            expect(tab.find("main .state")).containsText("Remove promisewatch.monitor.enabled=false");
        }
    }

    @Test
    void namesTheSettingWhenOnlyThePageIsExposed(Tab tab) {
        try (Application shop = Application.open("management.endpoints.web.exposure.include=promisesui");
                tab) {
            tab.open(shop.page());
            expect(tab.find("[role=alert]")).containsText("Add promises to management.endpoints.web.exposure.include");
        }
    }

    @Test
    void showsWhatIsPendingAndWhoWaitsWhereverTheDumpIsMapped(Tab tab) {
        try (Application shop = Application.open(
                        "management.endpoints.web.exposure.include=promises,promisesui,promisedump",
                        "management.endpoints.web.path-mapping.promisedump=waiting");
                tab) {
            List<Deferred<String>> replies =
                    Stream.generate(shop.bugs()::awaitStock).limit(3).toList();
            tab.open(shop.page());
            tab.link("Pending").click();
            expect(tab.row("Bugs.awaitStock").locator("[data-label=Pending]")).hasText("3");
            expect(tab.find(".waiters")).containsText("Bugs.awaitStock");
            tab.audit("pending");

            replies.forEach(reply -> reply.resolve("in stock"));
            expect(tab.find(".state")).containsText("Nothing is pending");
        }
    }
}
