package io.promisewatch.agent.boot;

import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.jdk.NoteField;
import io.promisewatch.agent.runtime.state.AgentState;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Has the kinds' own classes patched: as they are loaded, and again whenever an agent retransforms them. */
final class KindTransformer implements ClassFileTransformer {
    private final Map<String, Target> targets = new ConcurrentHashMap<>();

    /** The JDK's classes that have come this way. */
    private final Set<String> seen = ConcurrentHashMap.newKeySet();

    /** Why one of the JDK's could not be patched. The JVM swallows what a transformer throws. */
    private final Map<String, RuntimeException> failures = new ConcurrentHashMap<>();

    /** The JDK's classes that were loaded this way, and so have the field for a tag. Reflection does not show it. */
    private final Set<String> loadedHere = ConcurrentHashMap.newKeySet();

    private final Map<String, List<ClassPatch>> patchesByKind = new HashMap<>();

    private record Target(String kind, ClassPatch patch) {}

    /** It knows all kinds from the start, since loading one kind's class may load another's. */
    KindTransformer(List<FutureKind> kinds) {
        for (FutureKind kind : kinds) {
            List<ClassPatch> patches = kind.patches();
            patchesByKind.put(kind.name(), patches);
            patches.forEach(patch -> targets.put(patch.className(), new Target(kind.name(), patch)));
        }
    }

    /**
     * Patches the kind's classes of the JDK. It throws if one is not as expected; the hooks that are in place by then do nothing without tagged futures.
     *
     * @return false if a class was loaded already, and so could take no field
     */
    boolean install(FutureKind kind, Instrumentation instrumentation)
            throws ClassNotFoundException, UnmodifiableClassException {
        List<ClassPatch> patches = patchesByKind.getOrDefault(kind.name(), List.of());
        boolean inTime = true;
        List<Class<?>> early = new ArrayList<>();
        for (ClassPatch patch : patches) {
            String name = patch.className();
            Class<?> type = name.startsWith("java/") ? Class.forName(name.replace('/', '.'), false, null) : null;
            if (type != null && !seen.contains(name)) {
                early.add(type);
                inTime &= !patch.addsNote();
            }
        }
        if (!early.isEmpty()) {
            instrumentation.retransformClasses(early.toArray(new Class<?>[0]));
        }
        for (ClassPatch patch : patches) {
            RuntimeException failure = failures.get(patch.className());
            if (failure != null) {
                throw failure;
            }
        }
        return inTime;
    }

    /** Whether it is a library's class that a kind patches. */
    boolean patchesLibraryClass(Class<?> type) {
        return type.getClassLoader() != null
                && targets.containsKey(type.getName().replace('.', '/'));
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> redefined,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        Target target = name == null ? null : targets.get(name);
        if (name == null || target == null) {
            return null;
        }
        if (loader == null) {
            seen.add(name);
        }
        try {
            if (loader != null) {
                HookClasses.requireVisibleFrom(loader);
            }
            boolean hasNote = redefined == null
                    || (target.patch.addsNote() && (loader == null ? loadedHere.contains(name) : hasNote(redefined)));
            byte[] patched = target.patch.apply(bytes, hasNote);
            if (loader == null && redefined == null) {
                loadedHere.add(name);
            }
            return patched;
        } catch (RuntimeException e) {
            if (loader == null) {
                failures.put(name, e);
            } else {
                leftAlone(name, e);
            }
            return null;
        }
    }

    /** Without the hooks in one of its library's classes, the kind would misjudge its futures. */
    void leftAlone(String name, Throwable reason) {
        AgentState.switchOff(
                Objects.requireNonNull(targets.get(name)).kind,
                name.replace('/', '.') + " is not as it expects: " + reason.getMessage());
    }

    /** A class that is loaded can neither gain a field nor lose one. */
    private static boolean hasNote(Class<?> type) {
        try {
            return type.getDeclaredField(NoteField.NAME) != null;
        } catch (NoSuchFieldException e) {
            return false;
        }
    }
}
