package io.promisewatch.monitor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles an application's class, so that a test can edit it or unload it. */
final class Compiled {
    private Compiled() {}

    /** Returns the folder of the class files. */
    static URL classes(Path parent, String name, String source) throws IOException {
        Path folder = Files.createTempDirectory(parent, name);
        Path file = Files.writeString(folder.resolve(name + ".java"), source);
        String classPath = System.getProperty("java.class.path");
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-cp",
                                classPath,
                                "-d",
                                folder.toString(),
                                file.toString()))
                .isZero();
        return folder.toUri().toURL();
    }

    static URLClassLoader load(Path parent, String name, String source) throws IOException {
        return new URLClassLoader(new URL[] {classes(parent, name, source)}, Compiled.class.getClassLoader());
    }
}
