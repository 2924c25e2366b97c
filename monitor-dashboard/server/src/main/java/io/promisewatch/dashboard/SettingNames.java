package io.promisewatch.dashboard;

import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/**
 * Finds misspelt and misplaced settings before they are bound. Boot would pass over them, or print their values, which
 * may be passwords.
 */
@Component
class SettingNames implements BeanFactoryPostProcessor {

    private static final Logger log = LoggerFactory.getLogger(SettingNames.class);
    private static final ConfigurationPropertyName PREFIX = ConfigurationPropertyName.of(DashboardProperties.PREFIX);
    private static final Set<String> KNOWN = Stream.of(
                    names("", DashboardProperties.class),
                    names("instances", DashboardProperties.InstanceProperties.class),
                    names("notify", DashboardProperties.NotifyProperties.class),
                    names("discovery", DashboardProperties.DiscoveryProperties.class))
            .flatMap(names -> names)
            .collect(Collectors.toUnmodifiableSet());

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(beans.getBean(Environment.class))) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                listed.stream().filter(PREFIX::isAncestorOf).forEach(name -> check(name, source));
            }
        }
    }

    private static void check(ConfigurationPropertyName name, ConfigurationPropertySource source) {
        // Letters only, so that every spelling, and every index, compares alike.
        String letters = name.subName(PREFIX.getNumberOfElements())
                .toString()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z]", "");
        ConfigurationProperty property = source.getConfigurationProperty(name);
        if (letters.equals("instances")
                && property != null
                && !property.getValue().toString().isEmpty()) {
            // Named by the prefix, since Boot's report looks up and prints the value of the name that it is given.
            throw new InvalidConfigurationPropertyValueException(
                    DashboardProperties.PREFIX,
                    "(hidden)",
                    name + " takes no value; URLs go in instances[0].url, as in " + DashboardProperties.PREFIX
                            + ".instances[0].url=shop-1:8080,shop-2:8080");
        }
        // Kubernetes sets PROMISEWATCH_DASHBOARD_PORT and others for a Service of this name.
        if (!KNOWN.contains(letters) && !letters.startsWith("port") && !letters.startsWith("service")) {
            log.warn("{} is not a setting, and has no effect", name);
        }
    }

    private static Stream<String> names(String prefix, Class<? extends Record> type) {
        return Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getName)
                .map(name -> prefix + name.toLowerCase(Locale.ROOT));
    }
}
