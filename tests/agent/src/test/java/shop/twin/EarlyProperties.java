package shop.twin;

import java.util.concurrent.ForkJoinPool;
import java.util.logging.LogManager;

/** The JDK reads these properties once, so an agent that gets there before {@code main} fixes them. */
public final class EarlyProperties implements Topic {
    public static final class Manager extends LogManager {}

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        seen.value("the common pool's parallelism", ForkJoinPool::getCommonPoolParallelism);
        seen.value(
                "the log manager", () -> LogManager.getLogManager().getClass().getSimpleName());
    }
}
