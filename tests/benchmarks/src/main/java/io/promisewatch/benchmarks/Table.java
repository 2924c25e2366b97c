package io.promisewatch.benchmarks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Runs the JMH benchmarks, and prints ours beside each peer. It takes JMH's own arguments. */
final class Table {
    private static final TimeValue ITERATION = TimeValue.milliseconds(500);

    private Table() {}

    public static void main(String[] args) throws Exception {
        CommandLineOptions given = new CommandLineOptions(args);
        Options options = new OptionsBuilder()
                .parent(given)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.NANOSECONDS)
                .forks(given.getForkCount().orElse(3))
                .warmupTime(given.getWarmupTime().orElse(ITERATION))
                .measurementIterations(given.getMeasurementIterations().orElse(4))
                .measurementTime(given.getMeasurementTime().orElse(ITERATION))
                .jvmArgsPrepend("-Xms1g", "-Xmx1g", "-XX:+UseG1GC", "-XX:+AlwaysPreTouch")
                .addProfiler(GCProfiler.class)
                .shouldFailOnError(true)
                .build();
        Map<String, Map<String, RunResult>> rows = new LinkedHashMap<>();
        for (RunResult result : new Runner(options).run()) {
            List<String> name = List.of(result.getParams().getBenchmark().split("\\.", -1));
            String size = result.getParams().getParamsKeys().isEmpty()
                    ? ""
                    : " " + result.getParams().getParam("size");
            rows.computeIfAbsent(name.get(name.size() - 2) + size, work -> new LinkedHashMap<>())
                    .put(name.get(name.size() - 1), result);
        }
        System.out.printf(
                "%nJDK %s%n| work | who | ns | ± | bytes | ours ÷ theirs |%n| --- | --- | --- | --- | --- | --- |%n",
                Runtime.version());
        rows.forEach((work, results) -> results.forEach((who, result) ->
                print(work, who, result, results.getOrDefault("promise", results.getOrDefault("agent", result)))));
    }

    private static void print(String work, String who, RunResult result, RunResult ours) {
        Result<?> time = result.getPrimaryResult();
        Result<?> bytes = Objects.requireNonNull(result.getSecondaryResults().get("gc.alloc.rate.norm"));
        System.out.printf(
                Locale.ROOT,
                "| %s | %s | %,.0f | %,.0f | %,.0f | %.2f |%n",
                work,
                who,
                time.getScore(),
                time.getScoreError(),
                bytes.getScore(),
                ours.getPrimaryResult().getScore() / time.getScore());
    }
}
