package io.promisewatch.dashboard.history;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongBinaryOperator;
import java.util.function.UnaryOperator;

/** The endpoint's totals, for one run or summed over many. They stay exact where problems were evicted. */
public record Totals(long rejections, long pending, long ignored, Map<Kind, Counts> kinds, Map<String, Long> dropped) {

    /** The keys of {@code dropped}. */
    public static final List<String> DROPPED = List.of("problems", "details", "watches", "logLines", "events");

    /** With every key present. */
    static final Totals ZERO = droppedProblems(0).plus(droppedProblems(0));

    static Totals droppedProblems(long count) {
        return new Totals(0, 0, 0, Map.of(), Map.of("problems", count));
    }

    Counts of(Kind kind) {
        return kinds.getOrDefault(kind, Counts.ZERO);
    }

    Counts ofAllKinds() {
        return kinds.values().stream().reduce(Counts.ZERO, Counts::plus);
    }

    Totals plus(Totals other) {
        return combine(other, Math::addExact);
    }

    Totals minus(Totals other) {
        return combine(other, Math::subtractExact);
    }

    /** The later of two readings; {@code pending}, which can fall, is taken from the one that just arrived. */
    Totals latest(Totals arrived) {
        return combine(arrived, Math::max).with(arrived.pending, Counts::consistent);
    }

    /** What a run adds to its application's totals. */
    Totals share(boolean ended) {
        return ended ? with(0, counts -> counts.share(true)) : this;
    }

    private Totals with(long newPending, UnaryOperator<Counts> change) {
        Map<Kind, Counts> changed = new EnumMap<>(Kind.class);
        kinds.forEach((kind, counts) -> changed.put(kind, change.apply(counts)));
        return new Totals(rejections, newPending, ignored, changed, dropped);
    }

    private Totals combine(Totals other, LongBinaryOperator operator) {
        Map<Kind, Counts> byKind = new EnumMap<>(Kind.class);
        for (Kind kind : Kind.values()) {
            byKind.put(kind, of(kind).combine(other.of(kind), operator));
        }
        Map<String, Long> left = new LinkedHashMap<>();
        for (String key : DROPPED) {
            left.put(key, operator.applyAsLong(dropped.getOrDefault(key, 0L), other.dropped.getOrDefault(key, 0L)));
        }
        return new Totals(
                operator.applyAsLong(rejections, other.rejections),
                operator.applyAsLong(pending, other.pending),
                operator.applyAsLong(ignored, other.ignored),
                byKind,
                left);
    }
}
