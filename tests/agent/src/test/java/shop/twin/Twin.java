package shop.twin;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import shop.program.LateAttach;

/** Runs every topic, and writes what they observe to the file that is its argument. */
public final class Twin {
    private Twin() {}

    public static void main(String[] arguments) throws Exception {
        System.setProperty("java.util.concurrent.ForkJoinPool.common.parallelism", "3");
        System.setProperty("java.util.logging.manager", "shop.twin.EarlyProperties$Manager");
        // Threads are counted before any pool has one. Mocks come last, since Mockito rewrites the JDK's classes.
        List<Topic> topics = List.of(
                new ThreadCount(),
                new EarlyProperties(),
                new StageResults(),
                new TaskResults(),
                new GuavaResults(),
                new HandlerStacks(),
                new NullMessages(),
                new References(),
                new Reflection(),
                new Serialisation(),
                new Interrupts(),
                new FutureOverrides(),
                new OtherOverrides(),
                new AllowList(),
                new PluginJars(),
                new Proxies(),
                new MockedFutures(),
                new MockedTasks());
        LateAttach.ifWanted(Twin.class);

        Observations seen = new Observations();
        for (Topic topic : topics) {
            seen.observe(topic);
        }
        // This class names the futures but needs no hook, so a late agent must leave it as it is.
        seen.value(
                "the lines of running methods, beside " + Future.class, () -> List.of(new Throwable().getStackTrace()));
        Files.write(Path.of(arguments[0]), seen.lines());
        System.exit(0);
    }
}
