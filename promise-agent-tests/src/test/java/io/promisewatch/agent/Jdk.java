package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** The JDKs that the agent is tested on. */
enum Jdk {
    JDK_17(17),
    JDK_25(25);

    private final int version;

    Jdk(int version) {
        this.version = version;
    }

    /** Skips the test where this JDK is missing, except in CI. */
    Path java() throws IOException {
        Optional<Path> home = find();
        String missing = "JDK " + version + " was not found: set JAVA_HOME_" + version;
        if (Boolean.parseBoolean(System.getenv("CI"))) {
            assertThat(home).as(missing).isPresent();
        }
        assumeTrue(home.isPresent(), missing);
        return home.orElseThrow().resolve("bin/java");
    }

    private Optional<Path> find() throws IOException {
        String given = System.getenv("JAVA_HOME_" + version);
        if (given != null) {
            return Optional.of(Path.of(given));
        }
        Path own = Path.of(System.getProperty("java.home"));
        try (Stream<Path> siblings = Files.list(own.getParent())) {
            return Stream.concat(Stream.of(own), siblings).filter(this::isHome).findFirst();
        }
    }

    private boolean isHome(Path folder) {
        try {
            return Files.readString(folder.resolve("release")).contains("JAVA_VERSION=\"" + version);
        } catch (IOException noJdk) {
            return false;
        }
    }
}
