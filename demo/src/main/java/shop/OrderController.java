package shop;

import io.promisewatch.Promise;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** One route for each button of the home page. */
@RestController
class OrderController {
    private final AtomicLong ids = new AtomicLong(1000);
    private final Checkout checkout;
    private final Fulfilment fulfilment;
    private final Loyalty loyalty;
    private final Analytics analytics;
    private final BackOffice backOffice;

    OrderController(
            Checkout checkout, Fulfilment fulfilment, Loyalty loyalty, Analytics analytics, BackOffice backOffice) {
        this.checkout = checkout;
        this.fulfilment = fulfilment;
        this.loyalty = loyalty;
        this.analytics = analytics;
        this.backOffice = backOffice;
    }

    @PostMapping("/checkout")
    Promise<String> checkOut() {
        return checkout.place(order()).then(OrderController::confirmation);
    }

    @PostMapping("/bugs/dropped-receipt")
    Promise<String> droppedReceipt() {
        Order order = order(Warehouse.IN_STOCK, Payments.GOOD_CARD, Mailer.FULL_MAILBOX);
        return checkout.placeAndMailLater(order).then(OrderController::confirmation);
    }

    @PostMapping("/bugs/not-returned")
    Promise<String> notReturned() {
        Order order = order(Warehouse.IN_STOCK, Payments.EXPIRED_CARD, Mailer.GOOD_ADDRESS);
        return checkout.placeWithoutWaitingForPayment(order).then(OrderController::confirmation);
    }

    @PostMapping("/bugs/handled-late")
    Promise<String> handledLate() {
        return checkout.placeAndCheckStockLate(soldOutOrder())
                .then(order -> "Order " + order.id() + " is on back order.");
    }

    @PostMapping("/bugs/discarded")
    Promise<String> discarded() {
        return fulfilment.fastestQuote(order()).then(cents -> "Shipping costs " + cents + " cents.");
    }

    @PostMapping("/bugs/stuck")
    String stuck() {
        fulfilment.pack(soldOutOrder());
        return "The order is being packed.";
    }

    @PostMapping("/bugs/blocked")
    Promise<String> blocked() {
        return fulfilment.invoice(order()).then(file -> "Rendered " + file + ".");
    }

    @PostMapping("/bugs/lost")
    String lost() {
        fulfilment.dispatch(order());
        // A busy server collects garbage all the time; an idle demo has to be asked.
        Promise.resolve("collect").delay(Duration.ofSeconds(1)).done(due -> System.gc());
        return "The label is being printed.";
    }

    @PostMapping("/bugs/dropped-async")
    @SuppressWarnings("FutureReturnValueIgnored")
    String droppedAsync() {
        // Bug: Spring puts the exception in the future, and nobody looks. End it with exceptionally.
        loyalty.addPoints(order());
        return "Loyalty points are on their way.";
    }

    @PostMapping("/bugs/dropped-http")
    String droppedHttp() {
        analytics.track(order());
        return "The sale was sent to analytics.";
    }

    @PostMapping("/bugs/dropped-submit")
    String droppedSubmit() {
        backOffice.archive(order());
        return "The order is being archived.";
    }

    @PostMapping("/bugs/dead-job")
    String deadJob() {
        backOffice.keepPricesFresh();
        return "Prices are now refreshed every second.";
    }

    @PostMapping("/bugs/starved-pool")
    String starvedPool() {
        backOffice.writeSalesReport();
        return "The sales report is being written.";
    }

    /** The overloaded collector that {@link Analytics} calls. */
    @PostMapping("/analytics/events")
    Promise<String> collect() {
        return Remote.send("stored", 1000);
    }

    private Order order() {
        return order(Warehouse.IN_STOCK, Payments.GOOD_CARD, Mailer.GOOD_ADDRESS);
    }

    private Order order(String item, String card, String email) {
        return new Order(ids.incrementAndGet(), item, 2490, card, email);
    }

    private Order soldOutOrder() {
        return order(Warehouse.SOLD_OUT, Payments.GOOD_CARD, Mailer.GOOD_ADDRESS);
    }

    private static String confirmation(Order order) {
        return "Order " + order.id() + " is confirmed: one " + order.item() + " for " + order.cents() + " cents.";
    }
}
