package io.promisewatch.agent.kind;

import io.promisewatch.agent.kind.completable.CompletableKind;
import io.promisewatch.agent.kind.forkjoin.ForkJoinKind;
import io.promisewatch.agent.kind.task.FutureTaskKind;
import io.promisewatch.agent.rewrite.FutureKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Finds the kinds of future: each package below this one has a class whose name ends in {@code Kind}. */
public final class Kinds {
    private static final String FOLDER = Kinds.class.getPackageName().replace('.', '/') + "/";
    private static final String SUFFIX = "Kind.class";

    private Kinds() {}

    /**
     * Returns them in the order in which they are installed, and asked about a call: the JDK's, and then the others by name.
     *
     * @param files the paths of the agent's files within its jar
     */
    public static List<FutureKind> among(List<String> files) throws ReflectiveOperationException {
        Map<Class<?>, FutureKind> kinds = new LinkedHashMap<>();
        for (FutureKind kind : List.of(new CompletableKind(), new FutureTaskKind(), new ForkJoinKind())) {
            kinds.put(kind.getClass(), kind);
        }
        for (String file : new TreeSet<>(files)) {
            if (file.startsWith(FOLDER) && file.endsWith(SUFFIX)) {
                Class<?> type =
                        Class.forName(file.substring(0, file.lastIndexOf('.')).replace('/', '.'));
                kinds.putIfAbsent(type, (FutureKind) type.getConstructor().newInstance());
            }
        }
        return List.copyOf(kinds.values());
    }
}
