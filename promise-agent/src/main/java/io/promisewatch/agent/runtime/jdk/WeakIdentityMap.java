package io.promisewatch.agent.runtime.jdk;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.security.AccessController;
import java.security.PrivilegedAction;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A map by identity, whose entries go with their keys. A value must not refer to its key. */
public final class WeakIdentityMap {
    /** Stands in for the fields that could not be added to classes which were loaded before the agent. */
    public static final WeakIdentityMap NOTES = new WeakIdentityMap(true);

    private final ConcurrentMap<Object, Object> entries = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final AtomicBoolean needsCleaner;

    /** A failure counts as lost only when its note is gone, so a map of notes cannot wait for its next use to clean up. */
    public WeakIdentityMap(boolean withCleaner) {
        this.needsCleaner = new AtomicBoolean(withCleaner);
    }

    public @Nullable Object get(Object owner) {
        return entries.isEmpty() ? null : entries.get(new Probe(owner));
    }

    public boolean replace(Object owner, @Nullable Object expected, Object note) {
        // Threads that add faster than the cleaner removes have to help it.
        for (int i = 0; i < 2; i++) {
            Reference<?> stale = collected.poll();
            if (stale != null) {
                entries.remove(stale);
            }
        }
        return expected == null
                ? entries.putIfAbsent(new Key(owner, collected), note) == null
                : entries.replace(new Probe(owner), expected, note);
    }

    public @Nullable Object remove(Object owner) {
        return entries.isEmpty() ? null : entries.remove(new Probe(owner));
    }

    /** Removes the entries whose values match. */
    public void removeIf(Predicate<Object> matches) {
        if (!entries.isEmpty()) {
            entries.values().removeIf(matches);
        }
    }

    /** Starts the thread that removes the entries of collected keys, unless it runs. */
    @SuppressWarnings("removal") // Before JDK 24 a thread keeps the class loaders on its creator's stack alive.
    void startCleaner() {
        if (needsCleaner.getAndSet(false)) {
            Thread cleaner = AccessController.doPrivileged((PrivilegedAction<Thread>)
                    () -> new Thread(topGroup(), this::clean, "promisewatch-agent", 0, false));
            cleaner.setDaemon(true);
            cleaner.setContextClassLoader(null);
            cleaner.start();
        }
    }

    /** The application's {@code Thread.activeCount()} leaves the threads of this group out. */
    private static ThreadGroup topGroup() {
        ThreadGroup group = Thread.currentThread().getThreadGroup();
        while (group.getParent() != null) {
            group = group.getParent();
        }
        return group;
    }

    private void clean() {
        while (true) {
            try {
                entries.remove(collected.remove());
            } catch (InterruptedException | VirtualMachineError e) {
                // It serves every application in the JVM, so none of them may end it, nor may a lack of memory.
            }
        }
    }

    /** Stands for a key in a look-up, which then leaves the collector no weak reference to process. */
    private record Probe(Object owner) {
        @Override
        public int hashCode() {
            return System.identityHashCode(owner);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Key key
                    ? key.refersTo(owner)
                    : other instanceof Probe probe && probe.owner == owner;
        }
    }

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object owner, ReferenceQueue<Object> queue) {
            super(owner, queue);
            this.hash = System.identityHashCode(owner);
        }

        @Override
        public int hashCode() {
            return hash;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object owner = get();
            return other == this
                    || (other instanceof Probe probe
                            ? probe.owner == owner
                            : owner != null && other instanceof Key key && key.refersTo(owner));
        }
    }
}
