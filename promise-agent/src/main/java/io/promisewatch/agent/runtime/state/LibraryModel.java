package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.NoteField;

/** The model of a library's future. Each class loader may have a copy of that class, so it is read by reflection. */
public abstract class LibraryModel extends FutureModel {
    private final NoteField tags;

    /** Takes the class that has been given the {@link NoteField}, unless it was loaded too early. */
    protected LibraryModel(String kind, Class<?> type) {
        super(kind);
        tags = NoteField.inLibrary(type);
    }

    @Override
    protected final NoteField tags() {
        return tags;
    }
}
