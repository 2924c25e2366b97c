package shop;

import io.promisewatch.Promise;
import java.io.IOException;
import org.springframework.stereotype.Service;

@Service
class Mailer {
    static final String GOOD_ADDRESS = "ada@example.com";
    static final String FULL_MAILBOX = "full@example.com";

    Promise<Order> sendReceipt(Order order) {
        return Remote.send(order, 20).then(this::deliver).named("send receipt");
    }

    private Order deliver(Order order) throws IOException {
        if (order.email().equals(FULL_MAILBOX)) {
            throw new IOException("mail server refused the receipt", new IOException("552 mailbox full"));
        }
        return order;
    }
}
