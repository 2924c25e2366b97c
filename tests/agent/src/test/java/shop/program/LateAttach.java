package shop.program;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.stream.Stream;

/** Attaches the agent to a program that has begun, as the starter and the test kit do. */
public final class LateAttach {
    /** The system property that asks for it. */
    public static final String WANTED = "shop.attach";

    private LateAttach() {}

    /** Loads the futures of the JDK and all classes in and below the program's package first, so they are retransformed. */
    public static void ifWanted(Class<?> program) throws Exception {
        if (!Boolean.getBoolean(WANTED)) {
            return;
        }
        for (Class<?> future : List.of(CompletableFuture.class, FutureTask.class, ForkJoinTask.class)) {
            Class.forName(future.getName());
        }
        Path root = Path.of(
                program.getProtectionDomain().getCodeSource().getLocation().toURI());
        try (Stream<Path> files =
                Files.walk(root.resolve(program.getPackageName().replace('.', '/')))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                String name = root.relativize(file).toString().replace(File.separatorChar, '.');
                Class.forName(name.replaceFirst("\\.class$", ""), false, program.getClassLoader());
            }
        }
        // By name, since the other modes have no agent on the class path.
        Function<String, String> settings = System::getProperty;
        Class.forName("io.promisewatch.agent.SelfAttach")
                .getMethod("attach", Function.class)
                .invoke(null, settings);
    }
}
