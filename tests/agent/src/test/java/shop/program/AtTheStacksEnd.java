package shop.program;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Has its first tasks fail with next to no stack left, and then uses the parts of the JDK that the agent uses too. */
public final class AtTheStacksEnd {
    private static final List<FutureTask<String>> TASKS = new ArrayList<>();
    private static int next;

    private AtTheStacksEnd() {}

    public static void main(String[] arguments) throws Exception {
        IllegalStateException thrown = new IllegalStateException();
        Callable<String> failing = () -> {
            throw thrown;
        };
        for (int i = 0; i < 4_000; i++) {
            TASKS.add(new FutureTask<>(failing));
        }
        Thread deep = new Thread(null, AtTheStacksEnd::descend, "deep", 512 * 1024);
        deep.start();
        deep.join();

        Method strip = String.class.getMethod("strip");
        for (int i = 0; i < 40; i++) {
            strip.invoke("");
        }
        Class<?>[] types = {Callable.class};
        Object proxy = Proxy.newProxyInstance(
                AtTheStacksEnd.class.getClassLoader(), types, (self, method, given) -> "reflection works");
        System.out.println(((Callable<?>) proxy).call());
        Runtime.getRuntime().halt(0);
    }

    @SuppressWarnings("InfiniteRecursion") // it is meant to overflow
    private static void descend() {
        try {
            descend();
        } catch (StackOverflowError e) {
            // From here on, each task has one frame more than the last.
        }
        if (next < TASKS.size()) {
            TASKS.get(next++).run();
        }
    }
}
