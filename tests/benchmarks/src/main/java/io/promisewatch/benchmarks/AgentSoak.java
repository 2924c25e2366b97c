package io.promisewatch.benchmarks;

import io.promisewatch.monitor.Monitor;
import shop.GraphQlLoad;

/** Under the agent: the heap through ten minutes of {@link GraphQlLoad}. */
final class AgentSoak {
    private static final int MINUTES = 10;

    private AgentSoak() {}

    public static void main(String[] args) {
        GraphQlLoad load = new GraphQlLoad();
        for (int minute = 1; minute <= MINUTES; minute++) {
            double rate = load.run(60_000);
            System.out.printf(
                    "minute %d: %,.0f queries a second, %,d KB, %d alarms%n",
                    minute,
                    rate,
                    Heap.used() / 1024,
                    Monitor.getDefault().overview().problems().stream()
                            .filter(problem -> problem.kind().isAlarm())
                            .count());
        }
    }
}
