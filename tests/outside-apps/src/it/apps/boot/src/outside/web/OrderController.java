package outside.web;

import io.promisewatch.Promise;
import java.io.IOException;
import java.time.Duration;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import outside.Receipts;

@RestController
class OrderController {

    @GetMapping("/orders/{id}")
    Promise<String> order(@PathVariable String id) {
        return Promise.resolve(id).delay(Duration.ofMillis(1)).then(found -> "order " + found);
    }

    @GetMapping("/missing")
    Promise<String> missing() {
        return Promise.reject(new NoSuchElementException());
    }

    @ExceptionHandler(NoSuchElementException.class)
    String noSuchOrder() {
        return "no such order";
    }

    @GetMapping("/orders/{id}/receipt")
    void receipt() {
        Receipts.drop();
    }

    @GetMapping("/storm")
    void storm(@RequestParam int threads, @RequestParam int each) {
        IOException failure = new IOException("storm");
        for (int i = 0; i < threads; i++) {
            new Thread(() -> IntStream.range(0, each).forEach(n -> Promise.reject(failure))).start();
        }
    }
}
