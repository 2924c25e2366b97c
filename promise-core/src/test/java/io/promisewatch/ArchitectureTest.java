package io.promisewatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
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

    /**
     * The monitor's API package counts as two: the records that its machinery fills, and the entry points that assemble
     * that machinery. Released types cannot move, or they would be two packages.
     */
    private static final class Packages implements SliceAssignment {
        private static final Pattern ENTRY_POINTS =
                Pattern.compile("io\\.promisewatch\\.monitor\\.(Monitor|MonitorBuilder|RecordingMonitor)(\\$.*)?");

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
