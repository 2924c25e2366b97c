package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.json.EndpointSource;
import io.promisewatch.monitor.internal.json.RunDescription;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.info.GitProperties;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

class ReleaseTest {
    private static final ApplicationContextRunner BUILT = Contexts.RUNNER
            .withPropertyValues("spring.application.name=shop")
            .withBean(BuildProperties.class, () -> new BuildProperties(properties("version", "1.4.2")))
            .withBean(GitProperties.class, () -> new GitProperties(properties("commit.id", "3f2a9c1d")));

    @Test
    void theReleaseComesFromBootsBuildAndGitInformation() {
        BUILT.run(context -> assertThat(described(context)).containsExactly("shop", "1.4.2", "3f2a9c1d"));
    }

    @Test
    void settingsOverruleWhatBootKnows() {
        BUILT.withPropertyValues("promisewatch.application=till", "promisewatch.release.version=2")
                .run(context -> assertThat(described(context)).containsExactly("till", "2", "3f2a9c1d"));
    }

    private static List<String> described(ApplicationContext context) {
        RunDescription run = ((EndpointSource) context.getBean(Monitor.class)).run();
        return List.of(run.application(), run.version(), run.commit());
    }

    private static Properties properties(String name, String value) {
        Properties properties = new Properties();
        properties.put(name, value);
        return properties;
    }
}
