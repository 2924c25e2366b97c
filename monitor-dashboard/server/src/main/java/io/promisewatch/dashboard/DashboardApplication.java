package io.promisewatch.dashboard;

import java.time.Clock;
import java.time.ZoneOffset;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.scheduling.annotation.EnableScheduling;

/** The monitoring service. */
@EnableScheduling
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(DashboardProperties.class)
public class DashboardApplication {

    public static void main(String[] args) {
        Environment environment =
                SpringApplication.run(DashboardApplication.class, args).getEnvironment();
        LoggerFactory.getLogger(DashboardApplication.class)
                .info(
                        "The fleet's dashboard is at {}/ on port {}. The promisesui endpoint shows only the service's own promises",
                        environment.getProperty("server.servlet.context-path", ""),
                        environment.getProperty("local.server.port"));
    }

    /** Whole milliseconds, which both databases store without rounding. */
    @Bean
    Clock clock() {
        return Clock.tickMillis(ZoneOffset.UTC);
    }
}
