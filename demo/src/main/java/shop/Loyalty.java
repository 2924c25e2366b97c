package shop;

import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

/** Knows nothing of promises: only the agent can see its failures. */
@Service
class Loyalty {

    @Async
    CompletableFuture<Integer> addPoints(Order order) {
        throw new IllegalArgumentException("no loyalty account for order " + order.id());
    }
}
