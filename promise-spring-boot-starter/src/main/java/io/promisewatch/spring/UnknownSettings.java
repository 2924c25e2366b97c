package io.promisewatch.spring;

import io.promisewatch.monitor.internal.config.KnownSettings;
import java.util.Objects;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;

/** Warns of the misspelt settings in any of Boot's property sources. */
final class UnknownSettings {
    private UnknownSettings() {}

    static void warn(Environment environment) {
        for (var source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                listed.stream()
                        .map(name -> KnownSettings.warning(name.toString()))
                        .filter(Objects::nonNull)
                        .forEach(LogFactory.getLog(ApplicationLogger.NAME)::warn);
            }
        }
    }
}
