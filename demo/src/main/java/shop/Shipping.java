package shop;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import java.io.IOException;
import java.util.function.Consumer;
import org.springframework.stereotype.Service;

@Service
class Shipping {

    Promise<Integer> quoteByPost(Order order) {
        return Remote.send(order, 10).then(sent -> 490).named("quote by post");
    }

    Promise<Integer> quoteByCourier(Order order) {
        return Remote.send(order, 150).then(this::courierPrice).named("quote by courier");
    }

    private int courierPrice(Order order) throws IOException {
        throw new IOException("the courier refused the API key for order " + order.id());
    }

    Promise<String> printLabel(Order order) {
        Deferred<String> label = Promise.defer();
        // Bug: the printer's error callback forgets the promise, so nothing can settle it. Pass label::reject.
        print(order, label::resolve, jam -> {});
        return label.promise();
    }

    private void print(Order order, Consumer<String> onPrinted, Consumer<Throwable> onError) {
        Remote.send(order, 20).then(this::feedPaper).done(onPrinted::accept, onError::accept);
    }

    private String feedPaper(Order order) throws IOException {
        throw new IOException("paper jam at label " + order.id());
    }
}
