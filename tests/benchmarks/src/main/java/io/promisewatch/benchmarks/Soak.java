package io.promisewatch.benchmarks;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.IncidentKind;
import io.promisewatch.monitor.Monitor;
import io.promisewatch.monitor.Totals;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Runs mixed failures for some minutes, ten by default. It fails unless the heap stays flat and every count is exact. */
@SuppressWarnings("FutureReturnValueIgnored") // dropping them is the point
final class Soak {
    private static final int BATCH = 500;
    private static final long MAX_GROWTH = 8 << 20;

    private long rejections;
    private long unhandled;
    private long discarded;
    private long abandoned;

    private Soak() {}

    public static void main(String[] args) throws Exception {
        long seconds = args.length == 0 ? 600 : Long.parseLong(args[0]);
        Monitor monitor = Engines.install(
                        Scheduler.pool(), Monitor.builder().logPerMinute(0).blockedAfter(Duration.ofMinutes(1)))
                .monitor();
        Soak soak = new Soak();
        List<Long> heap = new ArrayList<>();
        for (int tenth = 1; tenth <= 10; tenth++) {
            for (long end = System.nanoTime() + seconds * 100_000_000; System.nanoTime() < end; ) {
                soak.batch();
            }
            heap.add(settledHeap(monitor));
            System.out.printf(
                    "%3d%%: %,d rejections, heap %,d KB%n", 10 * tenth, soak.rejections, heap.get(tenth - 1) >> 10);
        }
        monitor.close();
        Totals totals = monitor.totals();
        List<Long> expected = List.of(soak.rejections, soak.unhandled, soak.discarded, soak.abandoned, 0L);
        List<Long> counted = List.of(
                totals.rejections(),
                totals.incidents(IncidentKind.UNHANDLED).count(),
                totals.incidents(IncidentKind.DISCARDED).count(),
                totals.incidents(IncidentKind.STUCK).lost(),
                totals.pending());
        System.out.println(
                "rejections, unhandled, discarded, abandoned, pending\nexpected " + expected + "\ncounted  " + counted);
        if (!counted.equals(expected) || heap.get(9) - heap.get(1) > MAX_GROWTH) {
            throw new IllegalStateException("the counts differ, or the heap has grown");
        }
    }

    /** Lets the monitor finish with what has been dropped, so that only a leak is left to measure. */
    private static long settledHeap(Monitor monitor) {
        for (int i = 0; i < 3; i++) {
            monitor.flush();
            Heap.used();
        }
        return Heap.used();
    }

    private void batch() throws Exception {
        List<Promise<?>> ends = new ArrayList<>();
        for (int i = 0; i < BATCH; i++) {
            ends.add(scenario(ThreadLocalRandom.current().nextInt(1000)));
        }
        Promises.all(ends).await();
    }

    private Promise<?> scenario(int dice) {
        Deferred<Integer> source = Promise.defer();
        Promise<Integer> chain = Chains.ten(source.promise());
        if (dice == 0) {
            abandoned++;
            return Promise.resolve(dice);
        }
        if (dice < 500) {
            source.resolve(1);
            return chain.timeout(Duration.ofHours(1)).flatMap(n -> Promise.async(() -> new byte[10_000]));
        }
        Deferred<Object> seen = Promise.defer();
        chain.observe(seen::resolve);
        Promise<?> end = seen.promise();
        if (dice < 550) {
            unhandled++;
        } else if (dice < 600) {
            discarded++;
            Promises.race(List.of(chain, Promise.resolve(0)));
        } else if (dice < 650) {
            discarded++;
            rejections += 2;
            return chain.timeout(Duration.ZERO)
                    .orElse(0)
                    .tap(n -> source.reject(new IOException("too late")))
                    .flatMap(n -> seen.promise());
        } else {
            end = chain.otherwise(IOException.class, reason -> 0);
        }
        rejections++;
        source.reject(new IOException("down " + dice));
        return end;
    }
}
