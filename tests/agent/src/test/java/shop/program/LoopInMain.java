package shop.program;

import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Attaches the agent from a method that then computes in a loop, and from one that has done so before, and then only makes calls in one. */
public final class LoopInMain {
    private LoopInMain() {}

    public static void main(String[] arguments) throws Exception {
        Calling.attach();
        long sum = 0;
        for (int i = 0; i < 1_000; i++) {
            sum += Math.abs(i);
            if (i == 999) {
                System.out.println(sum + " at " + new Exception().getStackTrace()[0]);
            }
        }
        drop();
        Calling.drop();
    }

    private static void drop() {
        CompletableFuture.failedFuture(new IllegalStateException("beside a loop that computes"));
    }

    private static final class Calling {
        static void attach() throws Exception {
            int[] filled = new int[3];
            for (int i = 0; i < filled.length; i++) {
                filled[i] = i;
            }
            Function<String, String> settings = System::getProperty;
            Class.forName("io.promisewatch.agent.SelfAttach")
                    .getMethod("attach", Function.class)
                    .invoke(null, settings);
            for (int i = 0; i < filled[2]; i++) {
                System.out.flush();
            }
        }

        static void drop() {
            CompletableFuture.failedFuture(new IllegalStateException("beside a loop that calls"));
        }
    }
}
