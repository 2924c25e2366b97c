package io.promisewatch.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.dashboard.testing.Programs;
import java.io.IOException;
import java.lang.reflect.Parameter;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.springframework.boot.context.properties.bind.DataObjectPropertyName;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.bind.Name;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/** The manual's tables of settings, against the code. */
class ManualTest {

    /** A property, and its default if the second cell starts with code. */
    private static final Pattern ROW = Pattern.compile("(?m)^\\| `([^`]+)` \\| (?:`([^`]+)`)?");

    @Test
    void everySettingIsListedWithItsDefault() throws IOException {
        assertThat(table("## Settings")).isEqualTo(settings("", DashboardProperties.class));
    }

    @Test
    void theDefaultsOfBootsSettingsAreThoseOfTheJar() throws IOException {
        Properties jar = PropertiesLoaderUtils.loadAllProperties("application.properties");

        assertThat(table("### Boot's settings"))
                .isNotEmpty()
                .allSatisfy((name, value) ->
                        assertThat(jar.getProperty(name, "")).as(name).isEqualTo(value));
    }

    private static Map<String, String> table(String heading) throws IOException {
        String page = Files.readString(Programs.ROOT.resolve("docs/service.md"));
        int start = page.indexOf('\n' + heading + '\n');
        return ROW.matcher(page.substring(start, page.indexOf("\n#", start + 1)))
                .results()
                .collect(Collectors.toMap(row -> row.group(1), row -> row.group(2) == null ? "" : row.group(2)));
    }

    private static Map<String, String> settings(String prefix, Class<?> type) {
        Map<String, String> settings = new HashMap<>();
        for (Parameter parameter : type.getDeclaredConstructors()[0].getParameters()) {
            Name given = parameter.getAnnotation(Name.class);
            String name =
                    prefix + DataObjectPropertyName.toDashedForm(given == null ? parameter.getName() : given.value());
            DefaultValue fallback = parameter.getAnnotation(DefaultValue.class);
            if (parameter.getType() == Map.class) {
                settings.putAll(settings(name + "[n].", DashboardProperties.InstanceProperties.class));
            } else if (parameter.getType().isRecord()) {
                settings.putAll(settings(name + '.', parameter.getType()));
            } else {
                settings.put(name, fallback == null ? "" : String.join(",", fallback.value()));
            }
        }
        return settings;
    }
}
