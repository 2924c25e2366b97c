package io.promisewatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.promisewatch");

    @Test
    void theMonitorImportsNothingFromThePromisePackages() {
        classes()
                .that()
                .resideInAPackage("io.promisewatch.monitor..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage("io.promisewatch.monitor..", "java..", "org.jspecify..", "com.google.errorprone..")
                .check(CORE);
    }

    @Test
    void noPackagesFormACycle() {
        slices().assignedFrom(new Packages()).should().beFreeOfCycles().check(CORE);
    }

    @Test
    void schedulingThePoolAndTheTimersImportNothingFromTheRootPackage() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "io.promisewatch.internal.schedule",
                        "io.promisewatch.internal.pool",
                        "io.promisewatch.internal.timer")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.promisewatch")
                .check(CORE);
    }

    /** A promise would inherit the public methods of such a type, and with them show the scheduler to its users. */
    @Test
    void promiseItselfIsNoneOfTheSchedulersTypes() {
        assertThat(CORE.get(Promise.class).getAllClassesSelfIsAssignableTo())
                .noneMatch(type -> type.getPackageName().contains(".internal"));
    }

    /** A class that is loaded by name is hidden from the test for cycles, and from tools that shrink a jar. */
    @Test
    void noClassOfOursIsLoadedByName() {
        Set<String> loaders = Set.of("forName", "loadClass", "findClass");
        // These look for the JDK's and the application's classes. OwnNamesTest holds that their strings name none of
        // ours.
        String lookForOthers = ".*\\.AsyncWork|.*\\.monitor\\.internal\\..*";

        noClasses()
                .that()
                .haveNameNotMatching(lookForOthers)
                .should()
                .callMethodWhere(DescribedPredicate.<JavaMethodCall>describe(
                        "it loads a class by name",
                        call -> call.getTargetOwner().getPackageName().startsWith("java.")
                                && loaders.contains(call.getName())))
                .orShould()
                .dependOnClassesThat()
                .haveSimpleName("ServiceLoader")
                .check(CORE);
    }

    /**
     * The monitor's API package counts as two: the records that its machinery fills, and the entry points that assemble
     * that machinery. Released types cannot move, or they would be two packages.
     */
    private static final class Packages implements SliceAssignment {
        private static final Pattern ENTRY_POINTS = Pattern.compile(
                "io\\.promisewatch\\.monitor\\.(Monitor|MonitorBuilder|RecordingMonitor|DefaultMonitors)(\\$.*)?");

        @Override
        public SliceIdentifier getIdentifierOf(JavaClass type) {
            return SliceIdentifier.of(
                    ENTRY_POINTS.matcher(type.getName()).matches() ? "monitor's entry points" : type.getPackageName());
        }

        @Override
        public String getDescription() {
            return "packages";
        }
    }
}
