package io.promisewatch;

import io.promisewatch.internal.schedule.Dispatcher;
import io.promisewatch.monitor.internal.config.Settings;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads {@code promisewatch.scheduler} and {@code promisewatch.pool.*}. */
final class SchedulerSettings {
    private Scheduler scheduler;
    private int size;
    private int maxSize;

    private SchedulerSettings(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** Returns the scheduler that the settings make of the given one. */
    static Scheduler apply(Scheduler given, Function<String, @Nullable String> source) {
        SchedulerSettings read = new SchedulerSettings(given);
        String kind = source.apply("promisewatch.scheduler");
        List<Scheduler> options = List.of(Scheduler.pool(), Scheduler.eventLoop(), Scheduler.direct());
        new Settings(name -> kind)
                .choice(
                        "promisewatch.scheduler",
                        options.stream().map(Scheduler::toString).toList(),
                        index -> read.scheduler = options.get(index));

        // A function such as name -> "direct" gives the scheduler's name for every setting.
        Settings pool = new Settings(source.andThen(text -> Objects.equals(text, kind) ? null : text));
        pool.number(
                "promisewatch.pool.size",
                "from 1 to " + Scheduler.MAX_THREADS,
                size -> read.size = Scheduler.pool(size).threads);
        int least = Math.max(1, read.size);
        pool.number(
                "promisewatch.pool.max-size",
                "from " + least + " to " + Scheduler.MAX_THREADS,
                maxSize -> read.maxSize = Scheduler.pool(least, maxSize).maxThreads);
        return read.result();
    }

    private Scheduler result() {
        if (scheduler.kind != Dispatcher.Kind.POOL || (size == 0 && maxSize == 0)) {
            return scheduler;
        }
        int threads = size != 0 ? size : Math.min(scheduler.threads, maxSize);
        return Scheduler.pool(threads, maxSize != 0 ? maxSize : Scheduler.defaultLimit(threads));
    }
}
