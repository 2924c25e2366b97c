package outside;

import io.promisewatch.Promise;
import io.promisewatch.Snapshot;
import java.io.IOException;
import org.apache.logging.log4j.ThreadContext;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication
public class Application {

    public static void main(String[] args) {
        SpringApplication.run(Application.class, args);
        ThreadContext.put("traceId", "4bf92f3577b34da6");
        Promise<String> mail = Promise.resolve("order").then(Application::mail); // attached
        while (mail.inspect() instanceof Snapshot.Pending) {
            Thread.onSpinWait();
        }
    }

    private static String mail(String order) throws IOException {
        throw new IOException("smtp://shop:hunter2@mail is down"); // thrown
    }
}
