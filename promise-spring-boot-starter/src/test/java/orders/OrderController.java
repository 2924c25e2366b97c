package orders;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.slf4j.MDC;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Stands for an application's code, so it lives outside of the library's packages. */
@RestController
public class OrderController {

    static final class NoSuchOrder extends Exception {
        private static final long serialVersionUID = 1;
    }

    public static void dropFailure(String message) {
        Promise.resolve(message).then(text -> {
            throw new IllegalStateException(text, new IOException("reset"));
        });
    }

    @GetMapping("/orders/{id}")
    Promise<Map<String, String>> find(@PathVariable String id) {
        return Promise.resolve(id).delay(Duration.ofMillis(1)).then(found -> {
            if (found.equals("none")) {
                throw new NoSuchOrder();
            }
            return Map.of("id", found);
        });
    }

    @ExceptionHandler(NoSuchOrder.class)
    @ResponseStatus(HttpStatus.GONE)
    String gone() {
        return "no such order";
    }

    @GetMapping("/orders/{id}/receipt")
    String receipt(@PathVariable String id) {
        try (MDC.MDCCloseable tenant = MDC.putCloseable("tenant", "acme");
                MDC.MDCCloseable secret = MDC.putCloseable("password", "hunter2")) {
            dropFailure("no receipt for " + id);
        }
        return String.valueOf(MDC.get("traceId"));
    }

    @PostMapping("/orders/{id}/notes")
    Promise<String> note(@RequestBody String note) {
        return Promise.resolve(note).delay(Duration.ofMillis(1)).then(later -> {
            dropFailure("note too long");
            return "noted";
        });
    }

    @GetMapping("/race")
    Promise<String> race() {
        Deferred<String> loser = Promise.defer();
        return Promises.race(List.of(Promise.resolve("won"), loser.promise()))
                .tap(won -> loser.reject(new IOException("too late")));
    }
}
