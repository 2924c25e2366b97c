package io.promisewatch.agent.hook;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/** The model of a library's future. Each class loader may have a copy of that class, so it is read by reflection. */
public abstract class LibraryModel extends FutureModel {
    private final @Nullable Field note;

    /** Takes the class that has been given the {@link Members#NOTE_FIELD}, unless it was loaded too early. */
    protected LibraryModel(String kind, Class<?> type) {
        super(kind);
        note = Members.findField(type, Members.NOTE_FIELD);
        if (note == null) {
            WeakIdentityMap.NOTES.startCleaner();
        }
    }

    @Override
    protected final void forget(Object future) {
        if (note == null) {
            WeakIdentityMap.NOTES.remove(future);
        } else {
            write(note, future, null);
        }
    }

    @Override
    public final @Nullable FutureTag tag(Object future) {
        return (FutureTag) (note != null ? Members.read(note, future) : WeakIdentityMap.NOTES.get(future));
    }

    @Override
    public final boolean replaceTag(Object future, @Nullable FutureTag expected, FutureTag tag) {
        if (note == null) {
            return WeakIdentityMap.NOTES.replace(future, expected, tag);
        }
        synchronized (this) {
            if (tag(future) != expected) {
                return false;
            }
            write(note, future, tag);
            return true;
        }
    }

    private static void write(Field note, Object future, @Nullable FutureTag tag) {
        try {
            note.set(future, tag);
        } catch (IllegalAccessException e) {
            throw new LinkageError(Members.NOTE_FIELD, e);
        }
    }
}
