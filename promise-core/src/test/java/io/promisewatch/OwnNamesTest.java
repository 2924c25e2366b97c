package io.promisewatch;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.promisewatch.internal.schedule.Turn;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A rename does not reach the names that stand in strings and in the builds' files, so this test does. */
class OwnNamesTest {
    private static final List<String> CLASSES = classes(new ImportOption.DoNotIncludeTests());
    private static final List<String> PACKAGES = CLASSES.stream()
            .map(name -> name.substring(0, name.lastIndexOf('.')))
            .distinct()
            .toList();

    private static List<String> classes(ImportOption option) {
        return new ClassFileImporter()
                .withImportOption(option).importPackages("io.promisewatch").stream()
                        .map(JavaClass::getName)
                        .toList();
    }

    /** Returns the first group of each match. */
    private static List<String> find(String regex, String text) {
        return Pattern.compile(regex, Pattern.DOTALL)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<String> entries(String pom, String list, String entry) throws IOException {
        String lists = String.join("", find("<%1$s>(.*?)</%1$s>".formatted(list), Files.readString(Path.of(pom))));
        return find("<%1$s>(.*?)</%1$s>".formatted(entry), lists);
    }

    private static void assertEachMatchesOneOf(List<String> globs, List<String> names) {
        assertThat(globs)
                .isNotEmpty()
                .allSatisfy(glob -> assertThat(names)
                        .as(glob)
                        .anyMatch(name -> name.matches(Pattern.quote(glob).replace("*", "\\E.*\\Q"))));
    }

    @Test
    void theListNamesTheRootItsPackagesAndTheRunLoop() {
        assertThat(OwnNames.CORE).isEqualTo(Promise.class.getPackageName());
        assertThat(OwnNames.CORE + "." + OwnNames.RUN_LOOP).isEqualTo(Turn.class.getName());
        assertThat(OwnNames.CORE_PACKAGES)
                .hasSameElementsAs(find("io\\.promisewatch\\.(\\w+)", String.join(" ", PACKAGES)));
        assertThat(CLASSES).allMatch(name -> OwnNames.inCore(OwnNames.CORE, name));
        assertThat(List.of("io.promisewatch.demo.Shop", "io.promisewatcher.Shop", OwnNames.AGENT_LINK + "Link"))
                .noneMatch(name -> OwnNames.inCore(OwnNames.CORE, name));
    }

    @Test
    void noOtherSourceFileSpellsOneOfOurClassesOrPackagesInAString() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            assertThat(files.filter(Files::isRegularFile).filter(file -> !file.endsWith("OwnNames.java")))
                    .isNotEmpty()
                    .allSatisfy(file -> assertThat(find("\"(io[./]promisewatch[./][\\w./$]+)", Files.readString(file)))
                            .as(file.toString())
                            .noneMatch(name -> OwnNames.inCore(OwnNames.CORE, name.replace('/', '.') + ".Any")
                                    || CLASSES.contains(name.replace('/', '.'))));
        }
    }

    @Test
    void whatTheModuleExportsIsWhatTheApiComparisonChecks() throws IOException {
        List<String> exported = find("exports ([\\w.]+);", Files.readString(Path.of("src/main/java/module-info.java")));
        List<String> excluded = entries("../pom.xml", "excludes", "exclude").stream()
                .filter(name -> name.startsWith(OwnNames.CORE))
                .toList();

        // The excluded packages need not exist: some are the released version's.
        assertThat(PACKAGES)
                .filteredOn(name -> excluded.stream().noneMatch(prefix -> (name + ".").startsWith(prefix + ".")))
                .hasSameElementsAs(exported)
                .noneMatch(name -> name.contains(".internal"));
    }

    @Test
    void mutationTestingNamesClassesThatExist() throws IOException {
        assertEachMatchesOneOf(entries("pom.xml", "targetClasses", "class"), CLASSES);
        assertEachMatchesOneOf(
                entries("pom.xml", "excludedTestClasses", "class"), classes(new ImportOption.OnlyIncludeTests()));
    }

    @Test
    void theAgentsBuildMovesTheMonitorAndTheHooksToWhereTheListSays() throws IOException {
        String pom = "../promise-agent/pom.xml";
        String monitor = Monitor.class.getPackageName();
        List<String> from = entries(pom, "relocations", "pattern");
        List<String> to = entries(pom, "relocations", "shadedPattern");

        assertThat(from).contains(monitor);
        assertThat(to.get(from.indexOf(monitor)))
                .isEqualTo(monitor.replace(OwnNames.CORE, OwnNames.CORE + OwnNames.AGENT_COPY));
        assertThat(to).contains(OwnNames.AGENT_HOOKS.replace('.', '/'));
        assertThat(entries(pom, "filters", "include")).contains(monitor.replace('.', '/') + "/**");
    }
}
