package outside;

import jakarta.servlet.Filter;
import org.slf4j.MDC;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableAsync;

@EnableAsync
@SpringBootApplication
public class Application {
    public static void main(String[] args) {
        SpringApplication.run(Application.class, args);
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
