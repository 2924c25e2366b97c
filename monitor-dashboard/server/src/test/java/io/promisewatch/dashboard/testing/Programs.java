package io.promisewatch.dashboard.testing;

import io.promisewatch.support.ChildProcess;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Outside programs. A test that needs a missing one is skipped, or fails when {@code CI=true}. */
public final class Programs {

    /** The repository's root. Maven runs tests in the module's folder. */
    public static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

    private Programs() {}

    /** Looks in the given folders, then on the PATH. */
    public static Path find(String name, List<Path> folders) {
        Optional<Path> found = Stream.concat(
                        folders.stream(),
                        Pattern.compile(File.pathSeparator)
                                .splitAsStream(System.getenv("PATH"))
                                .map(Path::of))
                .map(folder -> folder.resolve(name))
                .filter(Files::isExecutable)
                .findFirst();
        return found.orElseGet(() -> missing(name + " is not installed"));
    }

    /** A file that another module's build makes. */
    public static Path built(String file) {
        Path path = ROOT.resolve(file);
        return Files.exists(path) ? path : missing(file + " is not built");
    }

    private static Path missing(String reason) {
        if ("true".equals(System.getenv("CI"))) {
            throw new AssertionError(reason);
        }
        return Assumptions.abort(reason);
    }

    public static String find(String name) {
        return find(name, List.of()).toString();
    }

    /** Runs a command that must succeed, and returns its output. */
    public static String run(Path directory, List<String> command) {
        return ChildProcess.command(command).in(directory).errorsApart().run();
    }

    public static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
