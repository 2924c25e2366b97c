package io.promisewatch.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;

/** Measures two contenders in turns, so that the machine's drift falls on both, and prints their medians. */
final class Duel {
    private Duel() {}

    static void run(String unit, int rounds, Callable<Double> ours, Callable<Double> theirs) throws Exception {
        List<Double> our = new ArrayList<>();
        List<Double> their = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            our.add(ours.call());
            their.add(theirs.call());
            System.out.printf(Locale.ROOT, "%,.0f against %,.0f %s%n", our.get(round), their.get(round), unit);
        }
        System.out.printf(
                Locale.ROOT,
                "medians: %,.0f against %,.0f %s, a ratio of %.2f%n",
                median(our),
                median(their),
                unit,
                median(our) / median(their));
    }

    private static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
