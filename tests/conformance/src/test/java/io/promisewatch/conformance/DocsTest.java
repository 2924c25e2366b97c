package io.promisewatch.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.junit.platform.engine.discovery.DiscoverySelectors.selectClass;

import io.promisewatch.test.PromiseWatchExtension;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Compiles the Java blocks of the docs as they stand, and runs them. None may leave an unhandled rejection. */
@ExtendWith(PromiseWatchExtension.class)
class DocsTest {
    private static final Path FOLDER = Path.of("target", "examples");
    private static final Pattern BLOCK = Pattern.compile("^```java\\R(.*?)^```", Pattern.DOTALL | Pattern.MULTILINE);
    private static final Pattern TEST_CLASS = Pattern.compile("^class (\\w+Test) ", Pattern.MULTILINE);
    private static final Pattern PRINTED = Pattern.compile("println\\(.* // (.*)");
    private static final String IMPORTS = """
            import static org.junit.jupiter.api.Assertions.*;
            import io.promisewatch.*;
            import io.promisewatch.flow.*;
            import io.promisewatch.interop.*;
            import io.promisewatch.monitor.*;
            import io.promisewatch.test.*;
            import java.io.*;
            import java.time.*;
            import java.util.*;
            import java.util.concurrent.*;
            import java.util.concurrent.atomic.*;
            import java.util.function.*;
            import org.junit.jupiter.api.*;
            import org.junit.jupiter.api.extension.*;
            """;

    /** A block is a JUnit test class, or else the statements of a method. */
    private record Example(String place, String className, boolean isTestClass, String code) {
        String source() {
            return IMPORTS
                    + (isTestClass
                            ? code
                            : "public class %s { public static void run() throws Exception {%n%s}}"
                                    .formatted(className, code));
        }
    }

    @TestFactory
    Stream<DynamicTest> theExamplesCompileAndPrintWhatTheirCommentsSay() throws IOException {
        List<Example> examples = new ArrayList<>(examplesIn("guide"));
        examples.addAll(examplesIn("testing"));
        compile(examples);
        URLClassLoader loader = new URLClassLoader(
                new URL[] {FOLDER.toUri().toURL()}, getClass().getClassLoader());
        return examples.stream()
                .map(example -> dynamicTest(example.place(), () -> {
                    Class<?> type = loader.loadClass(example.className());
                    if (example.isTestClass()) {
                        assertPasses(type);
                    } else {
                        List<String> expected = PRINTED.matcher(example.code())
                                .results()
                                .map(line -> line.group(1))
                                .toList();
                        assertThat(outputOf(type))
                                .as(example.place())
                                .isNotEmpty()
                                .isEqualTo(expected);
                    }
                }));
    }

    private static List<Example> examplesIn(String page) throws IOException {
        String text = Files.readString(Path.of("../..", "docs", page + ".md"));
        List<Example> examples = BLOCK.matcher(text)
                .results()
                .map(block -> {
                    long line = text.substring(0, block.start(1)).lines().count() + 1;
                    Matcher testClass = TEST_CLASS.matcher(block.group(1));
                    boolean found = testClass.find();
                    return new Example(
                            page + ".md:" + line,
                            found ? testClass.group(1) : page + "_" + line,
                            found,
                            block.group(1));
                })
                .toList();
        assertThat(examples).as("the examples in %s.md", page).isNotEmpty();
        return examples;
    }

    private static void compile(List<Example> examples) throws IOException {
        Files.createDirectories(FOLDER);
        List<String> arguments = new ArrayList<>(List.of(
                "--release=17",
                "-proc:none",
                "-Xlint:unchecked,rawtypes",
                "-Werror",
                "-cp",
                System.getProperty("java.class.path")));
        for (Example example : examples) {
            arguments.add(Files.writeString(FOLDER.resolve(example.className() + ".java"), example.source())
                    .toString());
        }
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        int status =
                ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments.toArray(String[]::new));
        assertThat(status)
                .as("javac's status, after:%n%s", messages.toString(UTF_8))
                .isZero();
    }

    private static List<String> outputOf(Class<?> example) throws ReflectiveOperationException {
        PrintStream out = System.out;
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true, UTF_8));
        try {
            example.getMethod("run").invoke(null);
        } finally {
            System.setOut(out);
        }
        return printed.toString(UTF_8).lines().toList();
    }

    private static void assertPasses(Class<?> testClass) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectClass(testClass))
                                .build(),
                        listener);

        assertThat(listener.getSummary().getFailures())
                .extracting(failure -> failure.getException())
                .isEmpty();
        assertThat(listener.getSummary().getTestsSucceededCount()).isPositive();
    }
}
