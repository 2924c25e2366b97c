package shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.scheduling.annotation.EnableAsync;

/** Starts the shop. */
@EnableAsync
@SpringBootApplication(proxyBeanMethods = false)
public class ShopApplication {

    /** Takes Spring Boot's arguments, such as {@code --server.port=9090}. */
    public static void main(String[] args) {
        SpringApplication.run(ShopApplication.class, args);
    }
}
