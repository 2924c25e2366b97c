package io.promisewatch.agent.runtime.state;

import io.promisewatch.agent.runtime.rules.CallTraits;
import org.jspecify.annotations.Nullable;

/** What the agent knows of one thread. Between tasks it refers to nothing of an application's, which may be undeployed. */
public final class ThreadTrail {
    private static final ThreadLocal<@Nullable ThreadTrail> CURRENT = new ThreadLocal<>();

    /** The tag of the step whose handler the thread runs, or the future whose task it runs, which may get its tag later. */
    public @Nullable Object running;

    /** The step that a call is about to attach, if the agent must know when its handler runs. */
    public @Nullable FutureTag offered;

    /** The tag of the future that the step is for. */
    public @Nullable FutureTag offeredOn;

    /** Set while a call that starts tasks is under way, so that each has its tag before it can run. */
    TaskStarts.@Nullable Start starting;

    private GivenExecutor lastGiven = GivenExecutor.DEFAULT;
    private @Nullable ReadGroup group;
    private @Nullable Interrupted outer;

    /** What the thread was doing when it began a task. */
    private record Interrupted(
            Object task,
            @Nullable Object running,
            TaskStarts.@Nullable Start starting,
            @Nullable ReadGroup group,
            @Nullable Interrupted outer) {}

    private ThreadTrail() {}

    public static ThreadTrail get() {
        ThreadTrail trail = CURRENT.get();
        if (trail == null) {
            trail = new ThreadTrail();
            CURRENT.set(trail);
        }
        return trail;
    }

    public static @Nullable ThreadTrail ifAny() {
        return CURRENT.get();
    }

    /** Takes null for the default executor. A thread mostly uses the same one again, which then costs no new reference. */
    public GivenExecutor given(@Nullable Object executor) {
        if (executor != null && !lastGiven.refersTo(executor)) {
            lastGiven = new GivenExecutor(executor);
        }
        return executor == null ? GivenExecutor.DEFAULT : lastGiven;
    }

    /** Returns the tag for a future of this call whose chain begins on this thread, or null if there is no monitor. */
    public @Nullable FutureTag begin(HookedCall site, @Nullable Object parentStep) {
        MonitorPort port = site.port();
        if (port == null) {
            return null;
        }
        FutureTag task = runningTag();
        return FutureTag.after(
                parentStep != null || task == null ? parentStep : task.traceStep, site, port, newScope(port, task));
    }

    private ChainScope newScope(MonitorPort port, @Nullable FutureTag task) {
        // A periodic job outlives the request that scheduled it.
        boolean periodic = task != null && task.site != null && task.site.has(CallTraits.PERIODIC);
        return port.newScope(task == null || periodic ? null : task.scope, group());
    }

    private @Nullable FutureTag runningTag() {
        Object current = running;
        if (current == null || current instanceof FutureTag) {
            return (FutureTag) current;
        }
        FutureModel model = FutureModels.of(current);
        return model == null ? null : model.tag(current);
    }

    private ReadGroup group() {
        if (group == null || group.isCutShort()) {
            group = new ReadGroup();
        }
        return group;
    }

    /** Whether this thread made the future, in the task that it runs now. */
    boolean hasMade(FutureTag tag) {
        return tag.scope != null && tag.scope.group == group;
    }

    public void enter(Object task) {
        outer = new Interrupted(task, running, starting, group, outer);
        running = task;
        starting = null;
        group = null;
    }

    /** It does nothing unless the task was entered last. */
    public void leave(Object task) {
        Interrupted before = outer;
        if (before != null && before.task == task) {
            running = before.running;
            group = before.group;
            outer = before.outer;
            starting = before.starting;
            offered = null;
            offeredOn = null;
        }
    }
}
