package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.jdk.NoteField;
import java.lang.reflect.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The model of a class that only holds other futures, which are watched in its place. */
public class WrapperModel extends FutureModel {
    private final @Nullable Field inner;

    /** For a class that holds one future, in this field. */
    public WrapperModel(String kind, Class<?> type, String field) {
        super(kind);
        inner = Members.field(type, field);
    }

    /** For a subclass that overrides {@link #wrapped}. */
    protected WrapperModel(String kind) {
        super(kind);
        inner = null;
    }

    @Override
    protected List<Object> wrapped(Object future) {
        Object held = inner == null ? null : Members.read(inner, future);
        return held == null ? List.of() : List.of(held);
    }

    @Override
    protected final NoteField tags() {
        return NoteField.NONE;
    }

    @Override
    public final boolean isDone(Object future) {
        return false;
    }

    @Override
    public final @Nullable Throwable failure(Object future) {
        return null;
    }
}
