package io.promisewatch.spring;

import io.promisewatch.Engine;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.ConversionException;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** The opt-in health indicator. Boot 4 moved its types, so there is one for each generation. */
@Configuration(proxyBeanMethods = false)
final class HealthConfiguration {
    private static final String BEAN = "promisesHealthIndicator";
    private static final String BOOT_3 = "org.springframework.boot.actuate.health.HealthIndicator";

    /** Unlike {@code ConditionalOnProperty}, it refuses a value that it does not understand. */
    static final class Enabled implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return new BootSettings(context.getEnvironment())
                    .parse("management.health.promises.enabled", "true or false", Enabled::flag)
                    .orElse(false);
        }

        private static boolean flag(String text) {
            try {
                return Boolean.TRUE.equals(
                        DefaultConversionService.getSharedInstance().convert(text, Boolean.class));
            } catch (ConversionException e) {
                throw new IllegalArgumentException(e);
            }
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.boot.health.contributor.HealthIndicator")
    @ConditionalOnMissingClass(BOOT_3)
    @Conditional(Enabled.class)
    static final class Boot4 {

        @Bean(BEAN)
        @ConditionalOnMissingBean(name = BEAN)
        HealthIndicator indicator(Engine engine, StarterSettings settings) {
            return () -> {
                HealthVerdict check = HealthVerdict.of(engine.monitor(), settings.healthWindow());
                return Health.status(check.status())
                        .withDetails(check.details())
                        .build();
            };
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = BOOT_3)
    @Conditional(Enabled.class)
    static final class Boot3 {

        @Bean(BEAN)
        @ConditionalOnMissingBean(name = BEAN)
        org.springframework.boot.actuate.health.HealthIndicator indicator(Engine engine, StarterSettings settings) {
            return () -> {
                HealthVerdict check = HealthVerdict.of(engine.monitor(), settings.healthWindow());
                return org.springframework.boot.actuate.health.Health.status(check.status())
                        .withDetails(check.details())
                        .build();
            };
        }
    }
}
