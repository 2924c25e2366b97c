package outside;

import jakarta.servlet.Filter;
import java.util.concurrent.CompletableFuture;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** It is loaded before the agent attaches, and Spring needs the names of its parameters. */
@RestController
@EnableAsync
@SpringBootApplication
public class Application {
    public static void main(String[] args) {
        SpringApplication.run(Application.class, args);
    }

    @GetMapping("/stock/{id}")
    String stock(@PathVariable String id, @RequestParam int count) {
        CompletableFuture.runAsync(() -> reserve(id)); // dropped
        return count + " of " + id;
    }

    private static void reserve(String id) {
        throw new IllegalStateException("warehouse refused " + id);
    }

    /** What a tracer does to the MDC. */
    @Bean
    Filter tracing() {
        return (request, response, chain) -> {
            try (MDC.MDCCloseable traced = MDC.putCloseable("traceId", "4bf92f3577b34da6")) {
                chain.doFilter(request, response);
            }
        };
    }
}
