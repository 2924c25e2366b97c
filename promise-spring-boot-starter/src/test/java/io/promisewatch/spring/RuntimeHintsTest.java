package io.promisewatch.spring;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.aot.generate.ClassNameGenerator;
import org.springframework.aot.generate.DefaultGenerationContext;
import org.springframework.aot.generate.InMemoryGeneratedFiles;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.boot.web.reactive.context.AnnotationConfigReactiveWebApplicationContext;
import org.springframework.context.aot.ApplicationContextAotGenerator;
import org.springframework.javapoet.ClassName;

class RuntimeHintsTest {

    @Test
    void anAheadOfTimeBuildKeepsThePagesFilesAndTheEndpointsOperations() {
        DefaultGenerationContext generation = new DefaultGenerationContext(
                new ClassNameGenerator(ClassName.get("orders", "Application")), new InMemoryGeneratedFiles());
        try (var context = new AnnotationConfigReactiveWebApplicationContext()) {
            TestPropertyValues.of(Server.EXPOSED).applyTo(context);
            context.register(PromiseWatchAutoConfiguration.class);
            new ApplicationContextAotGenerator().processAheadOfTime(context, generation);
        }

        RuntimeHints hints = generation.getRuntimeHints();
        assertThat(hints)
                .matches(RuntimeHintsPredicates.resource().forResource("META-INF/promisewatch/ui/index.html"))
                .matches(RuntimeHintsPredicates.resource().forResource("META-INF/promisewatch/ui/app.js"))
                .matches(RuntimeHintsPredicates.reflection().onMethod(ReactivePageExtension.class, "file"));
    }
}
