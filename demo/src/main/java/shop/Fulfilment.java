package shop;

import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Service;

@Service
class Fulfilment {
    private static final Logger log = LoggerFactory.getLogger(Fulfilment.class);

    private final Warehouse warehouse;
    private final Shipping shipping;
    private final Invoices invoices;

    Fulfilment(Warehouse warehouse, Shipping shipping, Invoices invoices) {
        this.warehouse = warehouse;
        this.shipping = shipping;
        this.invoices = invoices;
    }

    Promise<Integer> fastestQuote(Order order) {
        // Bug: the courier has been failing for weeks, and the race hides it. Give each input its own otherwise.
        return Promises.race(List.of(shipping.quoteByPost(order), shipping.quoteByCourier(order)));
    }

    void pack(Order order) {
        warehouse.pick(order).done(picked -> log.info("Order {} is packed", picked.id()));
    }

    void dispatch(Order order) {
        shipping.printLabel(order).done(label -> log.info("Order {} left with label {}", order.id(), label));
    }

    Promise<String> invoice(Order order) {
        // Bug: rendering holds one of the scheduler's few threads. Use flatMap with Promise.async.
        return Remote.send(order, 10).then(invoices::render);
    }
}
