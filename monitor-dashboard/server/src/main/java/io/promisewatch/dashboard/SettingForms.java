package io.promisewatch.dashboard;

import io.promisewatch.monitor.internal.config.Durations;
import java.lang.reflect.Parameter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.stereotype.Component;

/**
 * Reads the settings' values before they are bound. Boot would refuse durations such as {@code 1.5s}, which the library
 * takes, and would not say what a good value looks like. Durations are handed on in ISO-8601, since a converter would
 * also change how Boot reads its own.
 */
@Component
class SettingForms implements BeanFactoryPostProcessor {

    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        ConfigurableEnvironment environment = beans.getBean(ConfigurableEnvironment.class);
        Binder binder = Binder.get(environment);
        Map<String, Object> durations = new HashMap<>();
        for (Parameter setting : DashboardProperties.class.getDeclaredConstructors()[0].getParameters()) {
            DefaultValue example = setting.getAnnotation(DefaultValue.class);
            if (example == null || example.value().length != 1) {
                continue;
            }
            String name = DashboardProperties.PREFIX + '.' + DataObjectPropertyName.toDashedForm(setting.getName());
            String text = String.valueOf(binder.bind(name, String.class).orElse(""));
            try {
                if (setting.getType() == Duration.class && !text.isEmpty()) {
                    durations.put(name, Durations.parse(text).toString());
                } else {
                    binder.bind(name, setting.getType());
                }
            } catch (BindException | IllegalArgumentException e) {
                throw new InvalidConfigurationPropertyValueException(
                        name, text, "a valid value is written like " + example.value()[0]);
            }
        }
        environment.getPropertySources().addFirst(new MapPropertySource("the service's durations", durations));
    }
}
