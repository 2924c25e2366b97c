package shop.cases.tasks;

import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;

/** Every thread of a pool waits for a task that is queued behind it. */
public class LoaderPool {
    public static void main(String[] args) throws Exception {
        ExecutorService pool = Executors.newFixedThreadPool(2);
        CyclicBarrier both = new CyclicBarrier(2);
        for (int i = 0; i < 2; i++) {
            pool.submit(() -> {
                both.await();
                FutureTask<String> part = new FutureTask<>(() -> "part");
                pool.execute(part);
                return part.get(); // stuck
            });
        }
    }
}
