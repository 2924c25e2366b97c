package outside;

import io.promisewatch.monitor.IncidentListener;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
public class Application {

    @Bean
    IncidentListener firstIncident() {
        return incident -> {
            if (incident.number() == 1) {
                System.out.println("listener heard of 1");
            }
        };
    }

    public static void main(String[] args) {
        ApplicationContext context = SpringApplication.run(Application.class, args);
        if (!context.getEnvironment().containsProperty("local.server.port")) {
            Receipts.drop();
        }
    }
}
