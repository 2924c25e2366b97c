package outside;

import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
class Orders {
    private final Mailer mailer;

    Orders(Mailer mailer) {
        this.mailer = mailer;
    }

    @PostMapping("/orders/{id}")
    String place(@PathVariable String id) throws InterruptedException {
        mailer.send(id); // dropped
        return "placed";
    }
}
