package io.promisewatch.agent;

import io.promisewatch.support.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import shop.twin.Observations;
import shop.twin.Twin;

/**
 * One run of the programs in {@code shop.twin}.
 *
 * @param observations the values by their names
 * @param log all that the JVM printed, which has the agent's reports and messages
 */
record TwinRun(Map<String, String> observations, String log) {
    private static final String LIBRARIES =
            "guava|failureaccess|mockito|byte-buddy|objenesis|commons-logging|spring-(aop|beans|context|core|expression)";
    private static final Map<Jdk, TwinRun> BARE = new HashMap<>();

    /** It runs once for each JDK, however many tests ask. */
    static synchronized TwinRun bare(Jdk jdk) throws Exception {
        if (!BARE.containsKey(jdk)) {
            BARE.put(jdk, of(jdk, Mode.BARE, Jvm.AGENT_JAR));
        }
        return BARE.get(jdk);
    }

    static TwinRun of(Jdk jdk, Mode mode, Path agentJar, String... options) throws Exception {
        Path file = Files.createTempFile("twin", ".txt");
        try {
            // Whether a pending future counts as stuck must not depend on the speed of the machine.
            Jvm jvm = new Jvm(jdk, "-Dpromisewatch.monitor.stuck-after=1h").with(List.of(options));
            String log = mode.run(jvm, agentJar, LIBRARIES, Twin.class, file.toString());
            Map<String, String> observations = new LinkedHashMap<>();
            for (String line : Files.readAllLines(file)) {
                String[] parts = line.split(Observations.IS, 2);
                observations.put(parts[0], parts[1]);
            }
            return new TwinRun(observations, log);
        } finally {
            Files.delete(file);
        }
    }

    List<String> unreportedDrops() throws IOException {
        return Planted.missingFrom(log, "shop/twin");
    }

    /** Returns a paragraph for each observation that differs. */
    List<String> differencesFrom(TwinRun bare) {
        return Stream.concat(bare.observations.keySet().stream(), observations.keySet().stream())
                .distinct()
                .filter(name -> !valueOf(name).equals(bare.valueOf(name)))
                .map(name -> "\n" + name + contrast(bare.valueOf(name), valueOf(name)))
                .toList();
    }

    private String valueOf(String name) {
        return observations.getOrDefault(name, "(not observed)");
    }

    /** Leaves out the items that both values begin with, since a stack is long. */
    private static String contrast(String bare, String watched) {
        int differing = Arrays.mismatch(bare.toCharArray(), watched.toCharArray());
        int from = Math.max(0, bare.lastIndexOf(", ", differing - 40));
        return "\n    bare:    " + excerpt(bare, from) + "\n    watched: " + excerpt(watched, from);
    }

    private static String excerpt(String value, int from) {
        int to = Math.min(value.length(), from + 600);
        return (from > 0 ? "..." : "") + value.substring(from, to) + (to < value.length() ? "..." : "");
    }
}
