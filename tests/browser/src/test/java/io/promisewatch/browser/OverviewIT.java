package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.promisewatch.Deferred;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class OverviewIT extends SharedShop {

    @Test
    void listsEveryKindWithAlarmsFirstAndDiscardedFailuresQuiet(Tab tab) {
        CountDownLatch printer = new CountDownLatch(1);
        Deferred<String> stock = shop.bugs().awaitStock();
        try {
            shop.bugs().renderInvoice(printer);
            shop.bugs().declineCard("card declined");
            shop.bugs().declineCard("card declined");
            shop.bugs().discardQuote();
            tab.open(shop.page());

            expect(tab.problems()).hasCount(4);
            expect(tab.problems().last()).hasText("ArithmeticException");
            expect(tab.find(".quiet a")).hasText("ArithmeticException");
            expect(tab.heading()).hasText("shop");
            expect(tab.figure("Stuck")).hasText("1");
            expect(tab.row("IllegalStateException"))
                    .containsText(Pattern.compile("card declined.*Unhandled.*\\(Bugs.java:\\d+\\).*2 open"));
            expect(tab.row("IllegalStateException").locator(".sparkline")).hasAccessibleName("2 incidents");
            expect(tab.find(".chart canvas")).isVisible();
            expect(tab.find(".period")).hasText("Last 15 min");
            tab.audit("overview");

            tab.link("Stuck promise").click();
            expect(tab.card("Trace")).containsText(Pattern.compile("Awaited by.*Bugs.awaitStock"));
            expect(tab.find(".advice")).containsText("timeout");
            tab.audit("stuck");

            tab.page.goBack();
            tab.link("Blocked handler").click();
            expect(tab.find(".culprit")).containsText("renderInvoice");
            expect(tab.find(".advice")).containsText("Promise.async");

            tab.page.goBack();
            tab.link("ArithmeticException").click();
            expect(tab.find(".advice")).containsText("all dropped this failure");
        } finally {
            printer.countDown();
            stock.resolve("in stock");
        }
        tab.link("All problems").click();
        expect(tab.figure("Stuck")).hasText("0");
    }

    @Test
    void searchKindAndSortAreKeptInTheUrl(Tab tab) {
        shop.bugs().declineCard("card declined");
        shop.bugs().declineCard("card declined");
        shop.bugs().loseMail();
        shop.bugs().discardQuote();
        tab.open(shop.page());
        expect(tab.problems()).hasText(new String[] {"IOException", "IllegalStateException", "ArithmeticException"});

        tab.select("Sort").selectOption("Most frequent");
        expect(tab.problems()).hasText(new String[] {"IllegalStateException", "IOException", "ArithmeticException"});
        tab.button("Unhandled").click();
        expect(tab.problems()).hasText(new String[] {"IllegalStateException", "IOException"});
        tab.find("[type=search]").fill("MAIL server");
        expect(tab.problems()).hasText(new String[] {"IOException"});
        assertThat(tab.page.url()).endsWith("#/?sort=count&kind=unhandled&q=MAIL+server");

        tab.page.reload();
        expect(tab.problems()).hasText(new String[] {"IOException"});
        expect(tab.find("[type=search]")).hasValue("MAIL server");

        tab.find("[type=search]").fill("50% & #more?");
        tab.link("Clear filters").click();
        expect(tab.problems()).hasCount(3);
    }

    @Test
    void aLongListComesInPagesAndBackReturnsToThePlaceInIt(Tab tab) {
        shop.bugs().failJobs(120);
        tab.open(shop.page());
        expect(tab.problems()).hasCount(100);
        tab.button("Show more").click();
        expect(tab.problems()).hasCount(120);

        tab.problems().nth(110).focus();
        String scroll = tab.evaluate("scrollY");
        tab.press("Enter");
        expect(tab.card("Trace")).isVisible();
        assertThat(tab.evaluate("scrollY")).isEqualTo("0").isNotEqualTo(scroll);

        tab.page.goBack();
        expect(tab.problems().nth(110)).isFocused();
        assertThat(tab.evaluate("scrollY")).isEqualTo(scroll);
    }

    @Test
    void aRefreshKeepsScrollFocusAndSelection(Tab tab) {
        shop.bugs().declineCard("card declined for order 1");
        shop.bugs().failJobs(20);
        tab.open(shop.page());
        tab.link("IllegalStateException").focus();
        tab.row("IllegalStateException").locator(".message").evaluate("it => getSelection().selectAllChildren(it)");
        double top = tab.link("IllegalStateException").boundingBox().y;
        assertThat(tab.evaluate("scrollY")).isNotEqualTo("0");

        // The first would move the row to the top and change its text; the second adds a row above it.
        shop.bugs().declineCard("card declined for order 2");
        shop.bugs().loseMail();
        expect(tab.problems()).hasCount(22);

        expect(tab.row("IllegalStateException")).containsText("2 open");
        expect(tab.link("IllegalStateException")).isFocused();
        assertThat(tab.evaluate("getSelection().toString()")).isEqualTo("card declined for order 1");
        assertThat(tab.link("IllegalStateException").boundingBox().y).isCloseTo(top, within(1.0));
    }

    @Test
    void theKeyboardAloneLeadsToATraceAndBack(Tab tab) {
        shop.bugs().declineCard("card declined");
        shop.bugs().loseMail();
        shop.bugs().discardQuote();
        tab.open(shop.page());
        expect(tab.problems()).hasCount(3);

        tab.press("/", "j", "a", "v", "a", ".", "l");
        expect(tab.problems()).hasCount(2);
        tab.press("Escape", "j", "j", "k", "Enter");
        expect(tab.heading()).hasText("IllegalStateException");
        tab.press("c");
        expect(tab.find("[role=status]")).hasText("Trace copied");
        tab.press("Escape");
        expect(tab.link("IllegalStateException")).isFocused();
        expect(tab.find("[type=search]")).hasValue("java.l");

        tab.press("?");
        expect(tab.find("dialog")).containsText("Copy the trace");
        tab.audit("keys");
        tab.press("Escape");
        expect(tab.find("dialog")).hasCount(0);
        tab.press("t");
        tab.page.reload();
        expect(tab.find("html")).hasAttribute("data-theme", "dark");
    }

    @Test
    void aPausedPageStaysAsItIsUntilItIsResumed(Tab tab) {
        tab.page.clock().install();
        tab.open(shop.page());
        expect(tab.find(".state")).containsText("No problems");
        tab.button("Live").click();
        expect(tab.button("Paused")).isVisible();

        shop.bugs().loseMail();
        tab.page.clock().runFor(5000);
        // A refresh, had there been one, would be answered before this.
        tab.page.evaluate("fetch('promises').then((response) => response.json())");
        expect(tab.problems()).hasCount(0);

        tab.button("Paused").click();
        expect(tab.problems()).hasCount(1);
    }
}
