package io.promisewatch.agent.runtime.jdk;

import io.promisewatch.agent.jit.ForceInline;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Where the agent keeps its record of an object: in the field that it has added to the object's class, or in a weak map if
 * that class was loaded too early.
 */
public interface NoteField {
    String NAME = "promisewatch$note";

    /** For a class whose objects never get a note. */
    NoteField NONE = new InWeakMap();

    @Nullable
    Object get(Object owner);

    /** A compare-and-set, and so a full fence. */
    boolean replace(Object owner, @Nullable Object expected, Object note);

    /** For an object on which no other thread puts a note. It need be no fence. */
    void set(Object owner, @Nullable Object note);

    /** For a class of the JDK. The field is then kept from reflection, so that nothing lists or copies it. */
    static NoteField inJdk(Class<?> owner) {
        VarHandle handle = Members.findHandle(owner, NAME, Object.class);
        if (handle == null) {
            return InWeakMap.started();
        }
        Members.hide(owner, NAME);
        return new InHandle(handle);
    }

    static NoteField inLibrary(Class<?> owner) {
        Field field = Members.findField(owner, NAME);
        return field == null ? InWeakMap.started() : new InField(field);
    }

    /** A record, whose handle the JIT takes for a constant where the record is one. */
    record InHandle(VarHandle handle) implements NoteField {
        @ForceInline
        @Override
        public @Nullable Object get(Object owner) {
            return handle.getVolatile(owner);
        }

        @ForceInline
        @Override
        public boolean replace(Object owner, @Nullable Object expected, Object note) {
            return handle.compareAndSet(owner, expected, note);
        }

        @ForceInline
        @Override
        public void set(Object owner, @Nullable Object note) {
            handle.setRelease(owner, note);
        }
    }

    record InField(Field field) implements NoteField {
        @Override
        public @Nullable Object get(Object owner) {
            return Members.read(field, owner);
        }

        @Override
        public synchronized boolean replace(Object owner, @Nullable Object expected, Object note) {
            boolean asExpected = get(owner) == expected;
            if (asExpected) {
                set(owner, note);
            }
            return asExpected;
        }

        @Override
        public void set(Object owner, @Nullable Object note) {
            try {
                field.set(owner, note);
            } catch (IllegalAccessException e) {
                throw new LinkageError(NAME, e);
            }
        }
    }

    final class InWeakMap implements NoteField {
        /** Spares the look-ups for as long as no object of the class has a note. */
        private volatile boolean used;

        private InWeakMap() {}

        /** The cleaner starts here, and not at the first note, which a thread of the application's writes. */
        private static NoteField started() {
            WeakIdentityMap.NOTES.startCleaner();
            return new InWeakMap();
        }

        @Override
        public @Nullable Object get(Object owner) {
            return used ? WeakIdentityMap.NOTES.get(owner) : null;
        }

        @Override
        public boolean replace(Object owner, @Nullable Object expected, Object note) {
            if (!used) {
                used = true;
            }
            return WeakIdentityMap.NOTES.replace(owner, expected, note);
        }

        @Override
        public void set(Object owner, @Nullable Object note) {
            if (note == null) {
                WeakIdentityMap.NOTES.remove(owner);
            } else {
                replace(owner, get(owner), note);
            }
        }
    }
}
