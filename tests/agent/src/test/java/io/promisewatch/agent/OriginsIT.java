package io.promisewatch.agent;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Promise;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Where a class comes from says whether it is the application's, and an edit that adds a lambda keeps a problem's id. */
class OriginsIT {
    private static final String DROPS = """
            package %s;
            public class %s {
                public static void run() {
                    java.util.concurrent.CompletableFuture.failedFuture(new IllegalStateException("in %<s"));
                }
            }
            """;
    private static final String MAIN = """
            package com.acme.shop;
            public class Main {
                public static void main(String[] arguments) {
                    com.acme.billing.Module.run();
                    io.unlisted.client.Vendor.run();
                }
            }
            """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aModuleInAJarIsTheApplicationsAndAnUnlistedLibraryIsNotUnlessASettingSaysSo(boolean mainInJar)
            throws Exception {
        String libraries = jar(compile("Module", DROPS.formatted("com.acme.billing", "Module"), ""))
                + File.pathSeparator
                + jar(compile("Vendor", DROPS.formatted("io.unlisted.client", "Vendor"), ""));
        Path main = compile("Main", MAIN, libraries);
        String classPath = (mainInJar ? jar(main) : main) + File.pathSeparator + libraries;

        assertThat(new Jvm(Jvm.AGENT).run(classPath, "com.acme.shop.Main"))
                .contains("in Module")
                .doesNotContain("in Vendor");
        assertThat(new Jvm(
                                Jvm.AGENT,
                                "-Dpromisewatch.packages.include=io.unlisted",
                                "-Dpromisewatch.packages.exclude=com.acme.billing")
                        .run(classPath, "com.acme.shop.Main"))
                .contains("in Vendor")
                .doesNotContain("in Module");
    }

    @Test
    void aLambdaThatIsAddedEarlierInTheClassChangesNoId() throws Exception {
        String source = """
                import java.util.concurrent.CompletableFuture;
                public class Shop {
                    static void other() { /* edit */ }
                    public static void main(String[] arguments) {
                        /* edit */
                        Runnable pay = () -> CompletableFuture.completedFuture(1).thenApply(one -> one / 0);
                        pay.run();
                        var monitor = io.promisewatch.monitor.Monitor.getDefault();
                        monitor.flush();
                        monitor.overview().problems().forEach(problem -> System.out.println("id " + problem.id() + " former " + problem.formerId()));
                    }
                }
                """;
        String[] before = ids(source);
        String[] after = ids(source.replace("/* edit */", "Runnable added = () -> {};\n"));

        assertThat(after[1]).isEqualTo(before[1]);
        assertThat(before[3]).as("the id that the release gives it").isEqualTo("1a362c959abd8568");
        assertThat(after[3]).isNotEqualTo(before[3]);
    }

    private String[] ids(String source) throws Exception {
        String core = Jvm.locationOf(Promise.class);
        return new Jvm(Jvm.AGENT)
                .run(compile("Shop", source, core) + File.pathSeparator + core, "Shop")
                .lines()
                .filter(line -> line.startsWith("id "))
                .findFirst()
                .orElseThrow()
                .split(" ");
    }

    private Path compile(String name, String source, String classPath) throws IOException {
        Path classes = Files.createTempDirectory(folder, name);
        Path file = Files.writeString(folder.resolve(name + ".java"), source, UTF_8);
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-Xlint:none",
                                "-proc:none",
                                "-d",
                                classes.toString(),
                                "-cp",
                                classPath,
                                file.toString()))
                .isZero();
        return classes;
    }

    private static Path jar(Path classes) {
        Path jar = Path.of(classes + ".jar");
        assertThat(java.util.spi.ToolProvider.findFirst("jar")
                        .orElseThrow()
                        .run(System.out, System.err, "cf", jar.toString(), "-C", classes.toString(), "."))
                .isZero();
        return jar;
    }
}
