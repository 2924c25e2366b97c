package io.promisewatch;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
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
                .resideInAnyPackage("io.promisewatch.monitor..", "java..", "org.jspecify..")
                .check(CORE);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("io.(**)").should().beFreeOfCycles().check(CORE);
    }
}
