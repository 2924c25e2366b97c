package io.promisewatch.browser;

import static io.promisewatch.browser.Tab.expect;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Locator;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import shop.Orders;

class ProblemIT extends SharedShop {

    private void openTheProblem(Tab tab) {
        tab.open(shop.page());
        tab.link("IllegalStateException").click();
        expect(tab.card("Trace")).isVisible();
    }

    @Test
    void showsTheTraceItsCausesTheStepsAndTheRequest(Tab tab) {
        assertThat(tab.page.request().post(shop.url() + "/orders/1042").status())
                .isEqualTo(200);
        openTheProblem(tab);

        expect(tab.find(".problem .message")).hasText("card declined for order 1042");
        expect(tab.find(".advice")).containsText("Return the promise to the caller");
        expect(tab.find(".trace h3")).containsText(new String[] {
            "Thrown java.lang.IllegalStateException",
            "charge card",
            "delay",
            "Caused by java.io.IOException connection reset"
        });
        expect(tab.find(".problem .lines")).containsText("Thrown at shop.Bugs.lambda$charge");
        expect(tab.find(".waterfall .failed")).containsText(Pattern.compile("then.*charge card.*Failed"));
        expect(tab.find(".facts").first()).containsText("POST /orders/{id}");
        expect(tab.link(Orders.TRACE_ID)).hasAttribute("href", "https://tracing.example/trace/" + Orders.TRACE_ID);
        tab.audit("problem");

        Locator libraryFrame = tab.find(".thrown .library");
        expect(libraryFrame).isHidden();
        tab.button("All frames").click();
        expect(libraryFrame).isVisible();
        expect(libraryFrame).containsText("java.util.Optional.orElseThrow");
    }

    @Test
    void theCopiedTraceHasTheFormThatIdesParse(Tab tab) {
        shop.bugs().declineCard("card declined");
        openTheProblem(tab);
        tab.button("Copy trace").click();
        expect(tab.find("[role=status]")).hasText("Trace copied");

        String copied = tab.evaluate("navigator.clipboard.readText()");
        assertThat(copied)
                .startsWith("java.lang.IllegalStateException: card declined\n")
                .contains("\n\tat shop.Bugs.lambda$charge")
                .contains("from execution context:\n\tat shop.Bugs.declineCard(Bugs.java:")
                .contains("\nCaused by: java.io.IOException: connection reset\n\tat shop.Bugs.charge(Bugs.java:");
        assertThat(copied.lines().filter(line -> line.startsWith("\tat ")))
                .allMatch(
                        line -> line.matches("\tat [\\w.$]+\\((\\w+\\.java(:\\d+)?|Native Method|Unknown Source)\\)"));
    }

    @Test
    void theTraceIsCopiedOnPlainHttpTooWhereBrowsersHideTheClipboard(Tab tab) {
        shop.bugs().declineCard("card declined");
        openTheProblem(tab);
        tab.evaluate("globalThis.hidden = navigator.clipboard; delete Navigator.prototype.clipboard");
        tab.button("Copy trace").click();
        expect(tab.find("[role=status]")).hasText("Trace copied");
        assertThat(tab.evaluate("hidden.readText()")).startsWith("java.lang.IllegalStateException: card declined");
    }

    @Test
    void markupInAMessageStaysTextAndALongOneWraps(Tab tab) {
        String message = "<img src=x onerror=alert(1)></p><script>alert(2)</script>&amp;" + "x".repeat(300);
        shop.bugs().declineCard(message);
        tab.open(shop.page());
        expect(tab.find(".problems .message")).hasText(message);
        expect(tab.find("main :is(img, script)")).hasCount(0);

        tab.link("IllegalStateException").click();
        expect(tab.find(".problem .message")).hasText(message);
        tab.button("Text").click();
        expect(tab.find("pre")).containsText(message);
        expect(tab.find("main :is(img, script)")).hasCount(0);
        tab.audit("long-message");
    }

    @Test
    void newIncidentsLeaveTheOneBeingReadAndEachHasAUrl(Tab tab) {
        shop.bugs().declineCard("the first");
        openTheProblem(tab);
        tab.find(".thrown summary").click();

        shop.bugs().declineCard("the second");
        expect(tab.find(".incidents li")).hasCount(2);
        expect(tab.find(".problem .message")).hasText("the first");
        expect(tab.find(".thrown .library")).isVisible();
        expect(tab.find(".thrown summary")).isFocused();

        tab.find(".incidents button").first().click();
        expect(tab.find(".problem .message")).hasText("the second");
        tab.press("j");
        expect(tab.find(".problem .message")).hasText("the first");
        tab.page.reload();
        expect(tab.find(".problem .message")).hasText("the first");
    }
}
