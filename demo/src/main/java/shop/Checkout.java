package shop;

import io.promisewatch.Promise;
import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

@Service
class Checkout {
    private static final Logger log = LoggerFactory.getLogger(Checkout.class);

    private final Payments payments;
    private final Warehouse warehouse;
    private final Mailer mailer;

    Checkout(Payments payments, Warehouse warehouse, Mailer mailer) {
        this.payments = payments;
        this.warehouse = warehouse;
        this.mailer = mailer;
    }

    /** Correct: each promise is returned, so each failure reaches the caller. */
    Promise<Order> place(Order order) {
        return warehouse
                .reserve(order)
                .flatMap(payments::charge)
                .flatMap(mailer::sendReceipt)
                .timeout(Duration.ofSeconds(5));
    }

    Promise<Order> placeAndMailLater(Order order) {
        Promise<Order> paid = payments.charge(order);
        // Bug: nobody hears if the mail fails. Return this promise, or end it with otherwise.
        paid.flatMap(mailer::sendReceipt);
        return paid;
    }

    Promise<Order> placeWithoutWaitingForPayment(Order order) {
        return warehouse.reserve(order).then(reserved -> {
            // Bug: the charge is not returned, so the order goes through unpaid. Use flatMap and return it.
            payments.charge(reserved);
            return reserved;
        });
    }

    Promise<Order> placeAndCheckStockLate(Order order) {
        // Bug: this fails long before its handler is attached. Use Promises.join, or mark it with handleLater.
        Promise<Order> reserved = warehouse.reserve(order);
        return Remote.send(order, 2500)
                .named("fraud check")
                .flatMap(checked -> reserved.otherwise(soldOut -> backOrder(checked)));
    }

    private Order backOrder(Order order) {
        log.info("Order {} is on back order", order.id());
        return order;
    }
}
