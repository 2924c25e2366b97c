package io.promisewatch.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.monitor.internal.capture.OwnNames;
import java.io.IOException;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;

/** The names of the agent's classes that stand in strings are those that its jar has. */
class OwnNamesIT {
    @Test
    void theJarHasEachClassAndPackageThatTheCoreNames() throws IOException {
        try (ZipFile jar = new ZipFile(Jvm.AGENT_JAR.toFile())) {
            assertThat(jar.stream().map(entry -> entry.getName().replace('/', '.')))
                    .contains(OwnNames.AGENT_STATE + ".class", OwnNames.AGENT_ATTACHER + ".class")
                    .contains(OwnNames.AGENT_LINK + "MonitorLink.class")
                    .contains(OwnNames.CORE + OwnNames.AGENT_COPY + ".monitor.Monitor.class")
                    .noneMatch(
                            name -> name.contains(".agent.") && name.contains(".runtime.") && name.endsWith(".class"));
        }
    }
}
