package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;

import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the page says when it has nothing to show. It is behind a proxy's prefix, of which the application knows nothing. */
class StatesIT extends SharedShop {

    @AutoClose
    private static Proxy proxy;

    private static String page;

    @BeforeAll
    static void start() throws IOException {
        proxy = new Proxy(shop.url());
        page = proxy.url() + "/actuator/promisesui";
    }

    @BeforeEach
    void mendTheProxy() {
        proxy.recover();
    }

    @Test
    void loadingGivesWayToEmptyAndEmptyToTheFirstProblem(Tab tab) {
        proxy.hold();
        tab.open(page);
        expect(tab.find(".loading")).containsText("Waiting for the server's first answer");

        proxy.recover();
        expect(tab.find(".state")).containsText("futures are not watched");
        expect(tab.find(".notice.agent")).containsText("-javaagent");
        tab.audit("empty");

        shop.bugs().loseMail();
        tab.link("IOException").click();
        expect(tab.card("Trace")).containsText("Bugs.loseMail");
    }

    @Test
    void aLostConnectionKeepsTheDataAndHealsByItself(Tab tab) {
        tab.allowFailedRequests();
        shop.bugs().loseMail();
        tab.open(page);
        expect(tab.problems()).hasCount(1);

        tab.page.context().setOffline(true);
        expect(tab.find("[role=alert]")).containsText("Cannot reach the server. Check that it is running");
        expect(tab.button("Not live")).isVisible();
        expect(tab.problems()).hasCount(1);

        shop.bugs().declineCard("card declined");
        tab.page.context().setOffline(false);
        expect(tab.problems()).hasCount(2);
        expect(tab.find("[role=alert]")).hasCount(0);

        proxy.answer(502);
        expect(tab.find("[role=alert]")).containsText("HTTP 502");
        tab.audit("disconnected");
    }

    @Test
    void eachRefusalSaysWhatToDo(Tab tab) {
        tab.allowFailedRequests();
        proxy.answer(403);
        tab.open(page);
        expect(tab.find("[role=alert]")).containsText("the security rule must cover both endpoints");

        proxy.answer(200);
        tab.page.reload();
        expect(tab.find("[role=alert]")).containsText("check that no proxy or sign-in page answers");

        proxy.answer(401);
        tab.page.reload();
        expect(tab.heading()).hasText("You are not signed in");
        expect(tab.button("Sign in")).isVisible();
        tab.audit("unauthorised");
    }

    @Test
    void aLinkToAProblemThatIsGoneLeadsToTheList(Tab tab) {
        tab.allowFailedRequests();
        tab.open(page + "#/problems/0123456789abcdef");
        expect(tab.find("[role=alert]")).containsText("A problem is gone once it has been forgotten");
        tab.link("All problems").click();
        expect(tab.heading()).hasText("shop");
    }

    @Test
    void thePendingViewSaysHowToExposeItsEndpoint(Tab tab) {
        tab.open(page);
        tab.link("Pending").click();
        expect(tab.find("[role=alert]")).containsText("Add promisedump to management.endpoints.web.exposure.include");
    }
}
