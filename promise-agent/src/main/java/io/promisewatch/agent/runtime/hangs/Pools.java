package io.promisewatch.agent.runtime.hangs;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.WeakIdentityMap;
import java.lang.invoke.MethodType;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.LinkedTransferQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JVM's {@code ThreadPoolExecutor}s. Their queues are searched only when a future is stuck, so a task pays nothing. */
public final class Pools {
    private static final int MAX_POOLS = 1_000;
    private static final int MAX_SEARCHED = 20_000;

    /** A decorator wraps a task in one or two objects of its own. */
    private static final int MAX_WRAPPERS = 4;

    /** A search of so many tasks is kept for a second, since each of them may be stuck and ask again. */
    private static final int KEPT_FROM = 500;

    @GuardedBy("Pools.class")
    private static final List<WeakReference<ThreadPoolExecutor>> POOLS = new ArrayList<>();

    private static final WeakIdentityMap KNOWN = new WeakIdentityMap(false);
    private static volatile WeakReference<@Nullable Search> lastSearch = new WeakReference<>(null);

    private record Search(Map<Object, ThreadPoolExecutor> queued, long time) {}

    private Pools() {}

    /** Notes the pool, unless it is known. */
    public static void add(ThreadPoolExecutor pool) {
        if (KNOWN.get(pool) == null && KNOWN.replace(pool, null, true)) {
            list(pool);
        }
    }

    private static synchronized void list(ThreadPoolExecutor pool) {
        if (POOLS.size() >= MAX_POOLS) {
            POOLS.removeIf(known -> known.refersTo(null));
            POOLS.subList(0, Math.max(0, POOLS.size() - MAX_POOLS / 2)).clear();
        }
        POOLS.add(new WeakReference<>(pool));
    }

    private static synchronized List<WeakReference<ThreadPoolExecutor>> all() {
        return new ArrayList<>(POOLS);
    }

    /** Returns the futures whose tasks are queued, each with its pool. */
    static Map<Object, ThreadPoolExecutor> queued() {
        Search last = lastSearch.get();
        if (last != null && System.nanoTime() - last.time < TimeUnit.SECONDS.toNanos(1)) {
            return last.queued;
        }
        IdentityHashMap<Object, ThreadPoolExecutor> queued = new IdentityHashMap<>();
        int searched = 0;
        for (WeakReference<ThreadPoolExecutor> known : all()) {
            ThreadPoolExecutor pool = known.get();
            Iterator<?> tasks = pool != null && ask(pool, "iterator", Iterator.class) instanceof Iterator<?> found
                    ? found
                    : Collections.emptyIterator();
            for (; pool != null && tasks.hasNext() && searched < MAX_SEARCHED; searched++) {
                index(tasks.next(), pool, queued, MAX_WRAPPERS);
            }
        }
        if (searched >= KEPT_FROM) {
            lastSearch = new WeakReference<>(new Search(queued, System.nanoTime()));
        }
        return queued;
    }

    /** Returns how many tasks are queued, or -1 if that is not known. */
    static int waiting(ThreadPoolExecutor pool) {
        return ask(pool, "size", int.class) instanceof Integer size ? size : -1;
    }

    /** Runs the JDK's own method of the pool's queue. Returns null for a queue that would have to run other code. */
    private static @Nullable Object ask(ThreadPoolExecutor pool, String method, Class<?> result) {
        Object queue = Members.read(Members.field(ThreadPoolExecutor.class, "workQueue"), pool);
        if (queue == null) {
            return null;
        }
        Class<?> type = JdkObjects.isJdks(queue)
                ? queue.getClass()
                : Stream.<Class<?>>of(
                                LinkedBlockingQueue.class,
                                LinkedBlockingDeque.class,
                                ArrayBlockingQueue.class,
                                LinkedTransferQueue.class)
                        .filter(extended -> extended.isInstance(queue))
                        .findFirst()
                        .orElse(null);
        return type == null ? null : Members.call(Members.special(type, method, MethodType.methodType(result)), queue);
    }

    private static void index(
            Object task, ThreadPoolExecutor pool, Map<Object, ThreadPoolExecutor> queued, int wrappers) {
        boolean completesFuture = task instanceof CompletableFuture.AsynchronousCompletionTask;
        if (task instanceof Future && !completesFuture) {
            queued.put(task, pool);
            return;
        }
        for (Object inner : Members.referents(task)) {
            if (completesFuture && inner instanceof CompletableFuture) {
                queued.put(inner, pool);
            } else if (!completesFuture && inner instanceof Runnable && !(inner instanceof Thread) && wrappers > 0) {
                index(inner, pool, queued, wrappers - 1);
            }
        }
    }

    static List<Thread> threadsOf(ThreadPoolExecutor pool) {
        Lock lock =
                (Lock) Objects.requireNonNull(Members.read(Members.field(ThreadPoolExecutor.class, "mainLock"), pool));
        Field thread = Members.field(Members.nested(ThreadPoolExecutor.class, "Worker"), "thread");
        Set<?> workers =
                (Set<?>) Objects.requireNonNull(Members.read(Members.field(ThreadPoolExecutor.class, "workers"), pool));
        List<Thread> threads = new ArrayList<>();
        lock.lock();
        try {
            workers.forEach(worker -> threads.add((Thread) Objects.requireNonNull(Members.read(thread, worker))));
        } finally {
            lock.unlock();
        }
        threads.sort(Comparator.comparingLong(JdkObjects::idOf));
        return threads;
    }
}
