package io.promisewatch.outside;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedArtifactsIT {
    private static final String VERSION = System.getProperty("version.promisewatch");

    @Test
    void theCoreBringsNothingButItsAnnotations() {
        assertThat(App.BUILT.resolve("plain/target/dependency").toFile().list())
                .extracting(jar -> jar.replaceFirst("-\\d.*", ""))
                .containsExactlyInAnyOrder("promise-core", "jspecify");
    }

    @ParameterizedTest
    @ValueSource(strings = {"boot4", "boot3"})
    void theStarterLeavesBootsVersionAloneAndBringsNoWebStackSecurityOrTestLibrary(String boot) throws IOException {
        List<String> jars = entries(App.bootJar(boot + "-no-web")).stream()
                .filter(entry -> entry.endsWith(".jar"))
                .toList();

        assertThat(jars)
                .filteredOn(jar -> jar.contains("/spring-boot"))
                .anyMatch(jar -> jar.contains("spring-boot-actuator"))
                .allMatch(jar -> jar.endsWith("-" + System.getProperty("version." + boot) + ".jar"));
        assertThat(jars)
                .noneMatch(Pattern.compile(
                                "junit|assertj|awaitility|-test-|spring-web|servlet|tomcat|netty|reactor|security|tracing|prometheus")
                        .asPredicate());
    }

    @ParameterizedTest
    @CsvSource({
        "promise-core, /Promise",
        "promise-test, /PromiseWatchExtension",
        "promise-spring-boot-starter, /PromiseWatchAutoConfiguration"
    })
    @DisabledIfSystemProperty(named = "quick", matches = ".*", disabledReason = "-Dquick builds neither")
    void aLibraryComesWithSourcesAndJavadoc(String library, String type) throws IOException {
        String jar = "target/repository/io/promisewatch/%1$s/%2$s/%1$s-%2$s".formatted(library, VERSION);

        assertThat(entries(Path.of(jar + "-sources.jar"))).anyMatch(entry -> entry.endsWith(type + ".java"));
        assertThat(entries(Path.of(jar + "-javadoc.jar"))).anyMatch(entry -> entry.endsWith(type + ".html"));
    }

    private static List<String> entries(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream().map(ZipEntry::getName).toList();
        }
    }
}
