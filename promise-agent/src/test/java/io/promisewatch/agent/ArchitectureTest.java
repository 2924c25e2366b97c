package io.promisewatch.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final String ROOT = "io.promisewatch.agent.";
    private static final JavaClasses AGENT = new ClassFileImporter().importPath(Path.of("target/classes"));

    /** Each may use only those before it. */
    private static final List<String> ORDER = List.of(
            "jit",
            "runtime.jdk",
            "runtime.rules",
            "analysis",
            "runtime.state",
            "runtime.hangs",
            "runtime.entry",
            "rewrite",
            "kind",
            "link",
            "boot");

    @Test
    void packagesDependOnEachOtherInOneDirection() {
        for (int i = 0; i < ORDER.size() - 1; i++) {
            String[] later =
                    ORDER.stream().skip(i + 1L).map(name -> ROOT + name + "..").toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage(ROOT + ORDER.get(i) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(later)
                    .check(AGENT);
        }
    }

    @Test
    void theRulesSeeOnlyPlainValuesAndKeepNoState() {
        String rules = ROOT + "runtime.rules";

        classes()
                .that()
                .resideInAPackage(rules)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        rules, "java.lang", "java.util", "java.util.function", "java.util.stream", "org.jspecify..")
                .check(AGENT);
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAPackage(rules)
                .should()
                .beFinal()
                .check(AGENT);
    }

    @Test
    void whatRunsInsideTheJdkUsesNothingElse() {
        classes()
                .that()
                .resideInAPackage("..runtime..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        ROOT + ".runtime..", ROOT + "jit", "java..", "org.jspecify..", "com.google.errorprone..")
                .check(AGENT);
    }

    @Test
    void noTwoClassesThatTheBuildMovesIntoOnePackageHaveOneName() {
        assertThat(AGENT.stream()
                        .filter(type -> type.getPackageName().contains(".runtime") && type.isTopLevelClass())
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }
}
