package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import io.promisewatch.support.Jdk;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shop.cases.AllCases;

/**
 * Runs the small programs in {@code shop.cases}, in real time. A line whose comment is {@code dropped} must be the dropped
 * line of an alarm, one with {@code stuck} must be in a stuck report, and one with {@code innocent} in no report. Any other
 * alarm fails its case. The cases and their marks are model-written and model-labelled.
 */
@SuppressWarnings("EnumOrdinal") // the JDKs are listed from the oldest to the latest
class CasesIT {
    private static final Path SOURCES = Path.of("src/test/java");
    private static final Pattern HEADING = Pattern.compile(
            "(?=(Potentially unhandled rejection|Stuck promise|Lost \\w+|Handled previous rejection) \\[\\d+])");
    private static final Pattern DROPPED_AT = Pattern.compile("dropped at \\S*\\((\\w+\\.java:\\d+)\\)");

    @ParameterizedTest
    @CsvSource({"0, adaptive", "0, sites", "1, adaptive"})
    void everyCaseGetsTheAlarmsThatItsCommentsAskForAndNoOther(int jdk, String traces) throws Exception {
        List<Path> cases;
        try (Stream<Path> files = Files.walk(SOURCES.resolve("shop/cases"))) {
            cases = files.filter(file -> SOURCES.relativize(file).getNameCount() == 4)
                    .toList();
        }
        String[] classes = cases.stream()
                .map(file -> SOURCES.relativize(file)
                        .toString()
                        .replace(File.separatorChar, '.')
                        .replace(".java", ""))
                .toArray(String[]::new);
        String log = new Jvm(
                        Jdk.values()[jdk],
                        Jvm.AGENT,
                        "-Djava.util.concurrent.ForkJoinPool.common.parallelism=16",
                        "-Dpromisewatch.traces=" + traces,
                        "-Dpromisewatch.monitor.grace=400ms",
                        "-Dpromisewatch.monitor.stuck-after=1500ms")
                .run(
                        Jvm.locationOf(AllCases.class) + File.pathSeparator + Jvm.locationOf(Promise.class),
                        AllCases.class.getName(),
                        classes);
        List<String> reports = List.of(HEADING.split(log));
        List<String> stuck =
                reports.stream().filter(report -> report.startsWith("Stuck")).toList();
        Set<String> stuckLines = marked(cases, "stuck");

        assertThat(cases).hasSizeGreaterThanOrEqualTo(24);
        assertThat(log)
                .doesNotContain("broken: ", "promise-agent:")
                .doesNotContain(marked(cases, "innocent").stream()
                        .map(line -> "(" + line + ")")
                        .toList());
        assertThat(reports.stream()
                        .filter(report -> report.startsWith("Potentially"))
                        .map(CasesIT::droppedAt))
                .as(log)
                .containsExactlyInAnyOrderElementsOf(marked(cases, "dropped"));
        assertThat(stuckLines)
                .as(log)
                .allMatch(line -> stuck.stream().anyMatch(report -> report.contains("(" + line + ")")));
        assertThat(stuck)
                .hasSameSizeAs(stuckLines)
                .allMatch(report -> stuckLines.stream().anyMatch(line -> report.contains("(" + line + ")")));
    }

    private static String droppedAt(String report) {
        Matcher line = DROPPED_AT.matcher(report);
        return line.find() ? line.group(1) : report;
    }

    /** Returns the lines with this comment, as in {@code TwoCallers.java:8}. */
    private static Set<String> marked(List<Path> cases, String comment) throws IOException {
        Set<String> marked = new TreeSet<>();
        for (Path file : cases) {
            List<String> lines = Files.readAllLines(file);
            for (int i = 0; i < lines.size(); i++) {
                if (lines.get(i).endsWith("// " + comment)) {
                    marked.add(file.getFileName() + ":" + (i + 1));
                }
            }
        }
        return marked;
    }
}
