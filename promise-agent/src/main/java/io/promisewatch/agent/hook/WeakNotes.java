package io.promisewatch.agent.hook;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;

/** The slower stand-in for a field that could not be added: a map by identity, whose entries go with their keys. */
final class WeakNotes {
    private static final ConcurrentMap<Object, Object> NOTES = new ConcurrentHashMap<>();
    private static final ReferenceQueue<Object> COLLECTED = new ReferenceQueue<>();

    private WeakNotes() {}

    /** A failure counts as lost only when its note is gone, so that cannot wait for the next future. */
    static void start() {
        Thread cleaner = new Thread(null, WeakNotes::clean, "promisewatch-agent", 0, false);
        cleaner.setDaemon(true);
        cleaner.start();
    }

    static @Nullable Object get(Object owner) {
        return NOTES.get(new Key(owner, null));
    }

    static boolean replace(Object owner, @Nullable Object expected, Object note) {
        // Threads that add faster than the cleaner removes have to help it.
        Reference<?> stale = COLLECTED.poll();
        if (stale != null) {
            NOTES.remove(stale);
        }
        return expected == null
                ? NOTES.putIfAbsent(new Key(owner, COLLECTED), note) == null
                : NOTES.replace(new Key(owner, null), expected, note);
    }

    private static void clean() {
        while (true) {
            try {
                NOTES.remove(COLLECTED.remove());
            } catch (InterruptedException e) {
                // It serves every application in the JVM, so none of them may end it.
            }
        }
    }

    private static final class Key extends WeakReference<Object> {
        private final int hash;

        Key(Object owner, @Nullable ReferenceQueue<Object> queue) {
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
            return other == this || (owner != null && other instanceof Key key && key.refersTo(owner));
        }
    }
}
