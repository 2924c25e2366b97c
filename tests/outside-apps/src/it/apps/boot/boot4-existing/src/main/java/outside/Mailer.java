package outside;

import java.util.concurrent.CompletableFuture;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

@Service
class Mailer {
    @Async
    CompletableFuture<String> send(String order) throws InterruptedException {
        Thread.sleep(50);
        throw new IllegalStateException("mail server refused " + order); // thrown
    }
}
