package io.promisewatch.conformance;

import io.promisewatch.support.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The official suite, installed from npm into the build's folder. */
record Suite(Path modules) {
    static final String NO_NPM = "the Promises/A+ suite is installed with npm, which is not on the PATH";

    private static final List<String> PACKAGES = List.of("promises-aplus-tests@2.1.2", "mocha@2.5.3", "sinon@1.17.7");

    static Suite install() throws IOException {
        Path folder = Files.createDirectories(Path.of("target", "suite")).toAbsolutePath();
        Path stamp = folder.resolve("installed");
        if (!Files.exists(stamp) || !Files.readAllLines(stamp).equals(PACKAGES)) {
            npmInstall(folder);
            Files.write(stamp, PACKAGES);
        }
        return new Suite(folder.resolve("node_modules"));
    }

    /** In CI it must run, so that a missing npm is a failure there. */
    static boolean isWanted() {
        return npm().isPresent() || Boolean.parseBoolean(System.getenv("CI"));
    }

    private static Optional<File> npm() {
        return Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .map(directory -> new File(directory, File.separatorChar == '/' ? "npm" : "npm.cmd"))
                .filter(File::canExecute)
                .findFirst();
    }

    private static void npmInstall(Path folder) {
        List<String> command = new ArrayList<>(List.of(
                npm().orElseThrow(() -> new AssertionError(NO_NPM)).toString(),
                "install",
                "--prefix=" + folder,
                "--ignore-scripts",
                "--no-audit",
                "--no-fund"));
        command.addAll(PACKAGES);
        ChildProcess.command(command).run();
    }

    List<String> testFiles() throws IOException {
        try (Stream<Path> files = Files.list(tests())) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".js"))
                    .sorted()
                    .toList();
        }
    }

    String read(String name) {
        try {
            return Files.readString(tests().resolve(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Path tests() {
        return modules.resolve("promises-aplus-tests/lib/tests");
    }
}
