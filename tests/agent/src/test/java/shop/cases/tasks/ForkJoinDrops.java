package shop.cases.tasks;

import static shop.cases.Helpers.fail;

import java.util.concurrent.ForkJoinPool;

/** A task is given to a fork-join pool, and never joined. */
public class ForkJoinDrops {
    public static void main(String[] args) throws Exception {
        new ForkJoinPool(2).submit(() -> fail()); // dropped
    }
}
