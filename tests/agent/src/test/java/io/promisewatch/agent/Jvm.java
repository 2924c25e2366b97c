package io.promisewatch.agent;

import io.promisewatch.support.ChildProcess;
import io.promisewatch.support.Jdk;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import shop.program.OtherAgent;
import shop.scenario.Scenarios;

/** A JVM to fork. Its class path holds the test's own classes and no library, unless it runs scenarios. */
final class Jvm {
    static final Path AGENT_JAR = Path.of("../../promise-agent/target/promise-agent.jar");
    static final String AGENT = "-javaagent:" + AGENT_JAR;

    private final List<String> command = new ArrayList<>();

    /** Uses the JDK that runs the tests. */
    Jvm(String... options) {
        this(Path.of(ChildProcess.JAVA), options);
    }

    Jvm(Jdk jdk, String... options) throws IOException {
        this(jdk.java(), options);
    }

    private Jvm(Path java, String... options) {
        command.addAll(List.of(java.toString(), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Duser.language=en"));
        command.addAll(List.of(options));
    }

    static String locationOf(Class<?> type) throws URISyntaxException {
        return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI())
                .toString();
    }

    /** Returns the option that adds {@link OtherAgent}, whose class is found on the class path. */
    static String otherAgent(Path folder, String option) throws IOException {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().putValue("Premain-Class", OtherAgent.class.getName());
        manifest.getMainAttributes().putValue("Can-Retransform-Classes", "true");
        Path jar = folder.resolve("other-agent.jar");
        try (OutputStream file = Files.newOutputStream(jar)) {
            new JarOutputStream(file, manifest).finish();
        }
        return "-javaagent:" + jar + "=" + option;
    }

    Jvm with(List<String> options) {
        command.addAll(options);
        return this;
    }

    /** Returns the output of a program that must succeed. */
    String run(Class<?> main, String... arguments) throws Exception {
        return run(locationOf(main), main.getName(), arguments);
    }

    /** Returns the output of these groups of scenarios, all of which must pass. */
    String pass(String... groups) throws Exception {
        // With fewer threads, JDK 17 would not use the common pool, whose quiescence the scenarios wait for.
        command.add("-Djava.util.concurrent.ForkJoinPool.common.parallelism=2");
        return run(System.getProperty("java.class.path"), Scenarios.class.getName(), groups);
    }

    String run(String classPath, String main, String... arguments) throws IOException, InterruptedException {
        command.addAll(List.of("-cp", classPath, main));
        command.addAll(List.of(arguments));
        return ChildProcess.command(command)
                .withoutVariables("(OTEL_|PROMISEWATCH_).*|.*JAVA_.*OPTIONS")
                .run();
    }

    /** Returns a class path of the test's own classes, and of the libraries whose paths contain a match. */
    static String librariesNamed(String regex) throws URISyntaxException {
        return Stream.concat(
                        Stream.of(locationOf(Jvm.class)),
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .filter(Pattern.compile(regex).asPredicate()))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
