package io.promisewatch.dashboard.testing;

import io.promisewatch.dashboard.DashboardProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

/** Binds the service's settings as Boot does. */
public final class Settings {

    private Settings() {}

    /** Each is {@code name=value}, without the prefix. */
    public static DashboardProperties of(String... settings) {
        MapConfigurationPropertySource source = new MapConfigurationPropertySource();
        for (String setting : settings) {
            String[] parts = setting.split("=", 2);
            source.put(DashboardProperties.PREFIX + '.' + parts[0], parts[1]);
        }
        return new Binder(source).bindOrCreate(DashboardProperties.PREFIX, DashboardProperties.class);
    }
}
