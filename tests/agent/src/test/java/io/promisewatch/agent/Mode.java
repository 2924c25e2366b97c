package io.promisewatch.agent;

import io.promisewatch.monitor.Monitor;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import shop.program.LateAttach;

/** How a program that calls {@link LateAttach} gets the agent. */
enum Mode {
    BARE,
    /** With nothing else of PromiseWatch. */
    FLAG,
    /** Beside the core, as with the starter and the test kit. */
    LATE;

    /** Returns the output of a program that must succeed, with the libraries whose paths contain a match. */
    String run(Jvm jvm, Path agentJar, String libraries, Class<?> main, String... arguments) throws Exception {
        List<String> classPath = new ArrayList<>(List.of(Jvm.librariesNamed(libraries)));
        // The limit of the log must not swallow a planted report. Attaching from within saves a process.
        jvm.with(List.of(
                "-Dpromisewatch.log.per-minute=50", "-XX:+EnableDynamicAgentLoading", "-Djdk.attach.allowAttachSelf"));
        if (this == FLAG) {
            jvm.with(List.of("-javaagent:" + agentJar));
        } else if (this == LATE) {
            jvm.with(List.of("-D" + LateAttach.WANTED + "=true"));
            classPath.addAll(List.of(agentJar.toString(), Jvm.locationOf(Monitor.class)));
        }
        return jvm.run(String.join(File.pathSeparator, classPath), main.getName(), arguments);
    }
}
