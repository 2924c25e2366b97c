package io.promisewatch.agent.runtime.state;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.runtime.jdk.AgentLog;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which kinds of future are watched. The core finds this class by name, for {@code Monitor.agent()}. */
public final class AgentState {
    @GuardedBy("AgentState.class")
    private static final Set<String> WATCHED = new LinkedHashSet<>();

    @GuardedBy("AgentState.class")
    private static final Set<String> CAUSES = new LinkedHashSet<>();

    private static volatile Set<String> off = Set.of();

    private AgentState() {}

    /** Returns the names of the kinds that are watched. */
    public static synchronized List<String> watched() {
        return List.copyOf(WATCHED);
    }

    /** Returns why something is not watched, or null if all is. */
    public static synchronized @Nullable String cause() {
        return CAUSES.isEmpty() ? null : String.join(". ", CAUSES);
    }

    public static synchronized void switchOn(String kind) {
        if (!isOff(kind)) {
            WATCHED.add(kind);
        }
    }

    /** Stops watching one kind, whose hooks then find no tags. The first cause is printed. */
    public static synchronized void switchOff(String kind, String cause) {
        if (!isOff(kind)) {
            Set<String> more = new HashSet<>(off);
            more.add(kind);
            off = more;
            FutureModels.switchOff(kind);
            WATCHED.remove(kind);
            note("does not watch " + kind + ", because " + cause);
        }
    }

    /** Says that no report will reach the application's monitor, and why. */
    public static synchronized void staysOff(String message) {
        WATCHED.clear();
        note(message);
    }

    /** The same, where the user has asked for that and needs no line on standard error. */
    public static synchronized void staysOffQuietly(String message) {
        CAUSES.add("promise-agent " + message);
    }

    /** Says once that some futures of any kind go unwatched. */
    public static synchronized void misses(String message) {
        note(message);
    }

    static boolean isOff(String kind) {
        Set<String> known = off;
        return !known.isEmpty() && known.contains(kind);
    }

    @GuardedBy("AgentState.class")
    private static void note(String message) {
        if (CAUSES.add("promise-agent " + message)) {
            AgentLog.say(message);
        }
    }

    /** Whether the JVM was started with an AOT cache, from which it loads classes before any agent runs. */
    public static boolean hasAotCache() {
        try {
            String[] arguments = (String[]) Class.forName("jdk.internal.misc.VM")
                    .getMethod("getRuntimeArguments")
                    .invoke(null);
            return Arrays.stream(arguments).anyMatch(argument -> argument.startsWith("-XX:AOTCache="));
        } catch (ReflectiveOperationException | RuntimeException e) {
            return false;
        }
    }
}
