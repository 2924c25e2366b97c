package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The dropped futures that prove that the agent watched a class: its lines that end in the comment "planted". */
final class Planted {
    private Planted() {}

    /** Returns those in the sources whose drop the log does not report. */
    static List<String> missingFrom(String log, String sources) throws IOException {
        List<String> planted = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/test/java", sources))) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                List<String> lines = Files.readAllLines(file);
                IntStream.range(0, lines.size())
                        .filter(index -> lines.get(index).endsWith("// planted"))
                        .forEach(index -> planted.add("(" + file.getFileName() + ":" + (index + 1) + ")"));
            }
        }
        assertThat(planted).as("planted in %s", sources).isNotEmpty();
        List<String> drops =
                log.lines().filter(line -> line.startsWith("dropped at ")).toList();
        return planted.stream()
                .filter(place -> drops.stream().noneMatch(drop -> drop.endsWith(place)))
                .toList();
    }
}
