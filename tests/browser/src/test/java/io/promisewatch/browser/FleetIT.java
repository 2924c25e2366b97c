package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Api;
import io.promisewatch.dashboard.testing.Daemon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** The service's jar over two instances of a shop, one of a billing application, and one that is down. */
@ExtendWith(Chromium.class)
class FleetIT {

    @AutoClose
    private static Application east;

    @AutoClose
    private static Application west;

    @AutoClose
    private static Application billing;

    @AutoClose
    private static Proxy broken;

    @AutoClose
    private static Daemon service;

    private static String url;

    @BeforeAll
    static void start(@TempDir Path directory) throws IOException {
        east = Application.open();
        west = Application.open();
        billing = Application.open("spring.application.name=billing");
        broken = new Proxy(east.url());
        broken.answer(503);
        service = Daemon.service(
                directory,
                Daemon.QUICK_START,
                List.of(
                        "--promisewatch.dashboard.poll-interval=500ms",
                        "--promisewatch.dashboard.instances[0].url=" + east.url() + "/actuator",
                        "--promisewatch.dashboard.instances[1].url=" + west.url() + "/actuator",
                        "--promisewatch.dashboard.instances[2].url=" + billing.url() + "/actuator",
                        "--promisewatch.dashboard.instances[3].url=" + broken.url() + "/actuator",
                        "--server.request.header.forwarded.strategy=framework",
                        "--server.request.header.forwarded.use-prefix=true"));
        east.bugs().declineCard("card declined for <b>order</b> 7");
        east.bugs().declineCard("card declined for <b>order</b> 7");
        west.bugs().declineCard("card declined for <b>order</b> 7");
        billing.bugs().loseMail();
        url = "http://127.0.0.1:" + service.port();
    }

    private static void signIn(Tab tab, String address) {
        tab.open(address);
        tab.signIn(Api.PASSWORD);
    }

    @Test
    void oneBugOnTwoInstancesIsOneProblem(Tab tab) {
        signIn(tab, url);
        expect(tab.row("IllegalStateException")).containsText(Pattern.compile("shop on 2 instances.*3 open"));
        expect(tab.row("IOException")).containsText("billing on 1 instance");
        expect(tab.find(".period")).hasText("Last 60 min");
        expect(tab.find("a.notice:not(.agent)")).hasText("1 of 4 instances not reporting");
        tab.button("Day").click();
        expect(tab.find(".period")).hasText("Last 24 h");
        tab.audit("fleet-overview");

        tab.link("IllegalStateException").click();
        expect(tab.find(".problem .message")).hasText("card declined for <b>order</b> 7");
        expect(tab.card("Trace")).containsText("shop.Bugs");
        expect(tab.card("Seen on 2 instances").locator("li b")).hasText(new String[] {"2", "1"});
        expect(tab.find(".incidents li")).hasCount(3);
        tab.button("Day").click();
        expect(tab.find(".chart [role=img]")).hasAccessibleName("3 incidents in the last 24 h");
        tab.audit("fleet-problem");
    }

    @Test
    void aLinkSurvivesSignInAndLeadsOnToApplicationsAndFailingInstances(Tab tab) {
        tab.open(url + "/#/applications");
        tab.audit("fleet-sign-in");
        tab.signIn(Api.PASSWORD);
        expect(tab.row("shop")).containsText("2 of 2 up");
        tab.audit("fleet-applications");
        tab.link("shop").click();
        expect(tab.heading()).hasText("shop");
        expect(tab.problems()).hasText(new String[] {"IllegalStateException"});

        tab.link("Instances").click();
        expect(tab.find(".heading")).containsText("3 of 4 up");
        expect(tab.find("tbody tr").first()).containsText(Pattern.compile("503.*Check that it runs.*Down"));
        tab.audit("fleet-instances");
        tab.button("Not reporting").click();
        expect(tab.find("tbody code")).hasText(new String[] {broken.url() + "/actuator"});
    }

    @Test
    void aResolvedProblemLeavesTheListAndComesBackAsRegressed(Tab tab) {
        billing.bugs().failJobs(1);
        signIn(tab, url + "/#/?q=job");
        tab.link("UnsupportedOperationException").click();
        tab.button("Resolve").click();
        expect(tab.find(".heading.problem")).containsText("Resolved");
        tab.link("All problems").click();
        expect(tab.find(".state")).containsText("No problem matches");

        billing.bugs().failJobs(1);
        expect(tab.row("UnsupportedOperationException")).containsText("Regressed");

        tab.link("UnsupportedOperationException").click();
        tab.button("Ignore").click();
        expect(tab.button("Reopen")).isVisible();
        tab.link("All problems").click();
        tab.select("Status").selectOption("Ignored");
        tab.link("UnsupportedOperationException").click();
        tab.button("Reopen").click();
        expect(tab.find(".heading.problem")).containsText("Unresolved");
    }

    @Test
    void signingInAndOutWorksBehindAProxysPrefix(Tab tab) throws IOException {
        try (Proxy proxy = new Proxy(url)) {
            signIn(tab, proxy.url() + "/");
            tab.link("IOException").click();
            expect(tab.card("Trace")).containsText("Bugs.loseMail");

            // A refresh that is on its way when the session ends is refused.
            tab.allowFailedRequests();
            tab.button("Sign out").click();
            expect(tab.find("input[name=password]")).isVisible();
            assertThat(tab.page.url()).startsWith(proxy.url() + "/login");
        }
    }
}
