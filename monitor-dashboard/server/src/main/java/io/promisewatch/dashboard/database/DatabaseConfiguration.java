package io.promisewatch.dashboard.database;

import com.zaxxer.hikari.HikariDataSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Puts {@link H2Opener} under Boot's pool of connections. */
@Configuration(proxyBeanMethods = false)
public class DatabaseConfiguration {

    @Bean
    static BeanPostProcessor h2Recovery() {
        return new BeanPostProcessor() {
            @Override
            public Object postProcessAfterInitialization(Object bean, String name) {
                if (bean instanceof HikariDataSource pool) {
                    addRecovery(pool);
                }
                return bean;
            }
        };
    }

    /** Does nothing unless the pool's URL is that of an H2 file. */
    public static void addRecovery(HikariDataSource pool) {
        H2Opener.of(pool.getJdbcUrl()).ifPresent(pool::setDataSource);
    }
}
