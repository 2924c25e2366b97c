package io.promisewatch.dashboard.history;

import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.LongStream;

/**
 * New incidents over time, on the steps of each {@link ChartWindow}. It is stored as text in the row that it describes, so
 * a list with its sparklines is one query, and old steps go without a purge.
 */
final class ActivitySeries {

    private final Map<ChartWindow, NavigableMap<Long, Long>> counts = new EnumMap<>(ChartWindow.class);

    /** Reads the text that the first migration describes. A window that it lacks is empty. */
    static ActivitySeries parse(String text) {
        ActivitySeries activity = new ActivitySeries();
        for (String series : text.split(";", -1)) {
            for (ChartWindow window : ChartWindow.values()) {
                String label = window.stepSeconds + ":";
                if (series.startsWith(label)) {
                    for (String pair : series.substring(label.length()).split(",", -1)) {
                        int equals = pair.indexOf('=');
                        long step = Long.parseLong(pair, 0, equals, 10);
                        activity.in(window).put(step, Long.parseLong(pair, equals + 1, pair.length(), 10));
                    }
                }
            }
        }
        return activity;
    }

    String format() {
        StringJoiner text = new StringJoiner(";");
        counts.forEach((window, steps) -> {
            if (!steps.isEmpty()) {
                StringJoiner series = new StringJoiner(",", window.stepSeconds + ":", "");
                steps.forEach((step, count) -> series.add(step + "=" + count));
                text.add(series.toString());
            }
        });
        return text.toString();
    }

    /**
     * Adds the incidents that no poll has counted yet. They are a run's newest, so they fill its arrivals from the end.
     * Any that are older stay off the charts: their time is unknown, and in one step they would look like an outage.
     */
    void addNewest(long incidents, InstanceSnapshot.Arrivals arrivals, Instant notAfter) {
        long left = incidents;
        for (int step = arrivals.counts().size() - 1; step >= 0 && left > 0; step--) {
            long taken = Math.min(left, arrivals.counts().get(step));
            if (taken > 0) {
                Instant middle =
                        arrivals.start().plusSeconds(step * arrivals.stepSeconds() + arrivals.stepSeconds() / 2);
                add(middle.isAfter(notAfter) ? notAfter : middle, taken);
                left -= taken;
            }
        }
    }

    private void add(Instant time, long incidents) {
        for (ChartWindow window : ChartWindow.values()) {
            NavigableMap<Long, Long> steps = in(window);
            steps.merge(window.stepAt(time), incidents, Long::sum);
            steps.headMap(steps.lastKey() - window.steps, true).clear();
        }
    }

    /** The count of each step of the window, oldest first. */
    List<Long> over(ChartWindow window, Instant now) {
        long first = window.firstStep(now);
        NavigableMap<Long, Long> steps = in(window);
        return LongStream.range(first, first + window.steps)
                .mapToObj(step -> steps.getOrDefault(step, 0L))
                .toList();
    }

    void addAll(ActivitySeries other) {
        other.counts.forEach(
                (window, steps) -> steps.forEach((step, count) -> in(window).merge(step, count, Long::sum)));
    }

    /** Whether the day's chart would show incidents that the hour's does not. */
    boolean reachesBeforeTheHour(Instant now) {
        return sum(ChartWindow.DAY, now) > sum(ChartWindow.HOUR, now);
    }

    private long sum(ChartWindow window, Instant now) {
        return over(window, now).stream().mapToLong(Long::longValue).sum();
    }

    private NavigableMap<Long, Long> in(ChartWindow window) {
        return counts.computeIfAbsent(window, unused -> new TreeMap<>());
    }
}
