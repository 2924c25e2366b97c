package io.promisewatch.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ClassNamesTest {
    private static final List<String> PRODUCT = List.of(
            "promise-core", "promise-agent", "promise-test", "promise-spring-boot-starter", "monitor-dashboard/server");

    /** A nested class is read together with its outer one's name, so only top-level classes count. */
    @Test
    void noTwoProductClassesShareASimpleName() throws IOException {
        List<Path> sources = new ArrayList<>();
        for (String module : PRODUCT) {
            try (Stream<Path> files = Files.walk(Path.of("../..", module, "src/main/java"))) {
                files.filter(file -> file.getFileName().toString().matches("\\w+\\.java"))
                        .forEach(sources::add);
            }
        }

        assertThat(sources).hasSizeGreaterThan(200);
        assertThat(sources.stream()
                        .collect(Collectors.groupingBy(Path::getFileName))
                        .values())
                .filteredOn(namesakes -> namesakes.size() > 1)
                .isEmpty();
    }
}
