package io.promisewatch.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The JDKs that forked programs are tested on. */
public enum Jdk {
    V17(17),
    V25(25);

    private final int version;

    Jdk(int version) {
        this.version = version;
    }

    /** Returns its launcher. Where it is missing, the test is skipped, or fails in CI. */
    public Path java() throws IOException {
        List<Path> homes = new ArrayList<>(List.of(Path.of(System.getProperty("java.home"))));
        Optional.ofNullable(System.getenv("JAVA_HOME_" + version)).map(Path::of).ifPresent(homes::add);
        File[] installed = new File("/usr/lib/jvm").listFiles();
        Stream.ofNullable(installed).flatMap(Stream::of).map(File::toPath).forEach(homes::add);
        Path found = null;
        for (Path home : homes) {
            Path release = home.resolve("release");
            if (found == null
                    && Files.exists(release)
                    && Files.readString(release).contains("JAVA_VERSION=\"" + version)) {
                found = home.resolve("bin/java");
            }
        }
        String reason = "JDK " + version + " was not found: set JAVA_HOME_" + version;
        if (Boolean.parseBoolean(System.getenv("CI"))) {
            assertThat(found).as(reason).isNotNull();
        }
        assumeTrue(found != null, reason);
        return found;
    }
}
