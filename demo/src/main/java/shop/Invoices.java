package shop;

import java.time.Duration;
import org.springframework.stereotype.Service;

@Service
class Invoices {

    String render(Order order) throws InterruptedException {
        Remote.block(Duration.ofSeconds(3));
        return "invoice-" + order.id() + ".pdf";
    }
}
