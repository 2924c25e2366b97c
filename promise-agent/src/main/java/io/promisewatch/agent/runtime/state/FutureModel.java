package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.jit.ForceInline;
import io.promisewatch.agent.runtime.jdk.NoteField;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads one class of future at run time, without calling anything that would count as handling it, and keeps the
 * agent's tag on it. Every method takes an instance of that class.
 */
public abstract class FutureModel {
    /** The name of its kind, such as {@code FutureTask}. */
    public final String kind;

    protected FutureModel(String kind) {
        this.kind = kind;
    }

    /** Returns where its tags are kept. If that is a constant, the JIT makes each access a plain one. */
    protected abstract NoteField tags();

    @ForceInline
    public final @Nullable FutureTag tag(Object future) {
        return (FutureTag) tags().get(future);
    }

    /** A compare-and-set, and so a full fence. */
    @ForceInline
    public final boolean replaceTag(Object future, @Nullable FutureTag expected, FutureTag tag) {
        return tags().replace(future, expected, tag);
    }

    /** Tags a future that no other thread can tag. It need be no fence. */
    @ForceInline
    public final void putTag(Object future, FutureTag tag) {
        tags().set(future, tag);
    }

    /** Takes its tag away. */
    protected void forget(Object future) {
        tags().set(future, null);
    }

    /** It has a value or was cancelled. Unless steps can follow, it needs no tag any more, and may be kept for long. */
    protected void endedWell(Object future) {
        forget(future);
    }

    public abstract boolean isDone(Object future);

    /** Returns null unless it has failed. */
    public abstract @Nullable Throwable failure(Object future);

    /** Returns the futures to watch in its place if it only wraps others, none if it cannot be followed, and otherwise null. */
    protected @Nullable List<Object> wrapped(Object future) {
        return null;
    }

    /** Returns the record of its failure, if the kind passes failures from one future to the next. */
    protected @Nullable FutureRejection sharedRejection(Object future) {
        return null;
    }

    /** Whether it runs work of the application's itself, and catches what that throws. */
    protected boolean isTask(Object future) {
        return false;
    }

    /** Names what it hands its failure to by itself, whatever the code does with it, or returns null. */
    protected @Nullable String failureTakenBy(Object future) {
        return null;
    }

    /** Returns the thread that runs its task, if the future itself knows that. */
    protected @Nullable Thread runner(Object future) {
        return null;
    }

    /** Returns the first few threads and trace steps that wait for it, or null if only blocked threads count. */
    protected @Nullable List<Object> waiters(Object future, FutureTag tag) {
        return null;
    }

    /** Returns the name that reports give it. */
    protected String typeName(Object future) {
        return kind;
    }

    /** Whether it has a value or was cancelled, so that nothing about it can go wrong any more. */
    public boolean hasEndedWell(Object future) {
        return isDone(future) && failure(future) == null;
    }

    /** Returns its tag, if the application has been handed it or has started it. */
    public final @Nullable FutureTag watchedTag(Object future) {
        FutureTag tag = tag(future);
        return tag == null || tag.site == null ? null : tag;
    }
}
