package shop;

import org.slf4j.MDC;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** Drops a failure on behalf of a traced request. */
@RestController
public class Orders {

    public static final String TRACE_ID = "4bf92f3577b34da6a3ce929d0e0e4736";

    private final Bugs bugs;

    Orders(Bugs bugs) {
        this.bugs = bugs;
    }

    @PostMapping("/orders/{id}")
    void pay(@PathVariable String id) {
        try (MDC.MDCCloseable unused = MDC.putCloseable("traceId", TRACE_ID)) {
            bugs.declineCard("card declined for order " + id);
        }
    }
}
