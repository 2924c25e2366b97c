package io.promisewatch.dashboard.history;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * New incidents over time, in minutes, half hours and days. It is stored as text in the row that it describes, so a
 * list with its sparklines is one query, and old steps go without a purge. The first migration describes the text.
 */
final class ActivitySeries {

    private static final int HALF_HOUR = ChartWindow.DAY.stepSeconds();
    private static final int[] STEP_SECONDS = {ChartWindow.HOUR.stepSeconds(), HALF_HOUR, ChartWindow.DAY_SECONDS};

    private String text;

    private interface StepConsumer {
        void accept(long step, long count);
    }

    ActivitySeries(String text) {
        this.text = text;
    }

    String format() {
        return text;
    }

    /**
     * Adds the incidents that no poll has counted yet. They are a run's newest, so they fill its arrivals from the end.
     * Any that are older stay off the charts: their time is unknown, and in one step they would look like an outage.
     */
    void addNewest(long incidents, InstanceSnapshot.Arrivals arrivals, Instant notAfter, Duration retention) {
        Map<Long, Long> bySecond = new HashMap<>();
        long left = incidents;
        for (int step = arrivals.counts().size() - 1; step >= 0 && left > 0; step--) {
            long taken = Math.min(left, arrivals.counts().get(step));
            if (taken > 0) {
                long middle =
                        arrivals.start().getEpochSecond() + step * arrivals.stepSeconds() + arrivals.stepSeconds() / 2;
                bySecond.merge(Math.min(middle, notAfter.getEpochSecond()), taken, Long::sum);
                left -= taken;
            }
        }
        if (!bySecond.isEmpty()) {
            long[] kept = {ChartWindow.HOUR.steps(), ChartWindow.DAY.steps(), retention.toDays() + 2};
            text = IntStream.range(0, STEP_SECONDS.length)
                    .mapToObj(index -> seriesWith(bySecond, STEP_SECONDS[index], kept[index]))
                    .collect(Collectors.joining(";"));
        }
    }

    private String seriesWith(Map<Long, Long> bySecond, int stepSeconds, long keptSteps) {
        NavigableMap<Long, Long> steps = new TreeMap<>();
        forEachStep(stepSeconds, (step, count) -> steps.merge(step, count, Long::sum));
        bySecond.forEach((second, count) -> steps.merge(second / stepSeconds, count, Long::sum));
        StringJoiner series = new StringJoiner(",", stepSeconds + ":", "");
        steps.tailMap(steps.lastKey() - keptSteps, false).forEach((step, count) -> series.add(step + "=" + count));
        return series.toString();
    }

    /** Adds the count of each step of the window, oldest first. */
    void addTo(long[] counts, ChartWindow window, Instant now) {
        long first = window.firstStep(now);
        int storedInOne = window.stepSeconds() / window.storedSeconds();
        forEachStep(window.storedSeconds(), (step, count) -> {
            long index = step / storedInOne - first;
            if (index >= 0 && index < counts.length) {
                counts[(int) index] += count;
            }
        });
    }

    List<Long> over(ChartWindow window, Instant now) {
        long[] counts = new long[window.steps()];
        addTo(counts, window, now);
        return LongStream.of(counts).boxed().toList();
    }

    /** Whether the day's chart would show incidents that the hour's does not. */
    boolean reachesBeforeTheHour(Instant now) {
        return sum(ChartWindow.DAY, now) > sum(ChartWindow.HOUR, now);
    }

    private long sum(ChartWindow window, Instant now) {
        return over(window, now).stream().mapToLong(Long::longValue).sum();
    }

    /** Reads the text in place, since a list's chart passes over thousands of these. */
    private void forEachStep(int stepSeconds, StepConsumer consumer) {
        String label = stepSeconds + ":";
        int at = text.startsWith(label) ? 0 : text.indexOf(';' + label);
        if (at < 0) {
            if (stepSeconds == ChartWindow.DAY_SECONDS) {
                // The first release kept no days.
                forEachStep(HALF_HOUR, (step, count) -> consumer.accept(step / ChartWindow.DAY.steps(), count));
            }
            return;
        }
        at = text.indexOf(':', at);
        int end = indexOrEnd(';', at);
        while (at < end) {
            int equals = text.indexOf('=', at);
            int next = Math.min(end, indexOrEnd(',', equals));
            consumer.accept(Long.parseLong(text, at + 1, equals, 10), Long.parseLong(text, equals + 1, next, 10));
            at = next;
        }
    }

    private int indexOrEnd(char separator, int from) {
        int index = text.indexOf(separator, from);
        return index < 0 ? text.length() : index;
    }
}
