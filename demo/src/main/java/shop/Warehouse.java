package shop;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.springframework.stereotype.Service;

@Service
class Warehouse {
    static final String IN_STOCK = "teapot";
    static final String SOLD_OUT = "samovar";

    /** The pickers' answers that are awaited, by order. The oldest goes when there are too many. */
    private final Map<Long, Deferred<Order>> picks = Collections.synchronizedMap(new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Long, Deferred<Order>> eldest) {
            return size() > 1000;
        }
    });

    Promise<Order> reserve(Order order) {
        return Remote.send(order, 20).then(this::takeFromShelf).named("reserve stock");
    }

    private Order takeFromShelf(Order order) {
        if (order.item().equals(SOLD_OUT)) {
            throw new IllegalStateException(order.item() + " is out of stock");
        }
        return order;
    }

    Promise<Order> pick(Order order) {
        Deferred<Order> picked = Promise.defer();
        picks.put(order.id(), picked);
        Remote.send(order, 20).done(this::onPickerAnswer);
        return picked.promise();
    }

    private void onPickerAnswer(Order order) {
        // Bug: the answer for a sold-out item settles nothing. Reject the promise in that case.
        if (!order.item().equals(SOLD_OUT)) {
            Optional.ofNullable(picks.remove(order.id())).ifPresent(picked -> picked.resolve(order));
        }
    }
}
