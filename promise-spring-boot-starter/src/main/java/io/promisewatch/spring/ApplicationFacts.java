package io.promisewatch.spring;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.info.GitProperties;
import org.springframework.core.env.Environment;

/** What Boot knows of the application, as defaults for the settings that name it and its release. */
final class ApplicationFacts {
    private ApplicationFacts() {}

    static String name(Environment environment) {
        return environment.getProperty("spring.application.name", "application");
    }

    static Map<String, @Nullable String> asSettings(
            Environment environment, @Nullable BuildProperties build, @Nullable GitProperties git) {
        Map<String, @Nullable String> settings = new HashMap<>();
        settings.put("promisewatch.application", name(environment));
        settings.put(
                "promisewatch.release.version",
                build != null ? build.getVersion() : environment.getProperty("spring.application.version"));
        if (git != null) {
            // The plugin's full mode writes commit.id.full in the place of commit.id.
            String full = git.get("commit.id.full");
            settings.put("promisewatch.release.commit", full != null ? full : git.getCommitId());
        }
        return settings;
    }
}
