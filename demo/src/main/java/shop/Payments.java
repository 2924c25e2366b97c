package shop;

import io.promisewatch.Promise;
import org.springframework.stereotype.Service;

@Service
class Payments {
    static final String GOOD_CARD = "4242";
    static final String EXPIRED_CARD = "0069";

    Promise<Order> charge(Order order) {
        return Remote.send(order, 30).then(this::authorise).named("charge card");
    }

    private Order authorise(Order order) {
        if (order.card().equals(EXPIRED_CARD)) {
            throw new IllegalStateException("card declined");
        }
        return order;
    }
}
