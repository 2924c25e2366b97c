package io.promisewatch.dashboard.history;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongBinaryOperator;
import java.util.function.UnaryOperator;

/** The endpoint's totals, for one run or summed over many. They stay exact where problems were evicted. */
public record CumulativeTotals(
        long rejections, long pending, long ignored, Map<ProblemKind, StateCounts> kinds, Map<String, Long> dropped) {

    /** The keys of {@code dropped}. */
    public static final List<String> DROPPED = List.of("problems", "details", "watches", "logLines", "events");

    /** With every key present. */
    static final CumulativeTotals ZERO = droppedProblems(0).plus(droppedProblems(0));

    static CumulativeTotals droppedProblems(long count) {
        return new CumulativeTotals(0, 0, 0, Map.of(), Map.of("problems", count));
    }

    StateCounts of(ProblemKind kind) {
        return kinds.getOrDefault(kind, StateCounts.ZERO);
    }

    StateCounts ofAllKinds() {
        return kinds.values().stream().reduce(StateCounts.ZERO, StateCounts::plus);
    }

    CumulativeTotals plus(CumulativeTotals other) {
        return combine(other, Math::addExact);
    }

    CumulativeTotals minus(CumulativeTotals other) {
        return combine(other, Math::subtractExact);
    }

    /** The later of two readings; {@code pending}, which can fall, is taken from the one that just arrived. */
    CumulativeTotals latest(CumulativeTotals arrived) {
        return combine(arrived, Math::max).with(arrived.pending, StateCounts::consistent);
    }

    /** What a run adds to its application's totals. */
    CumulativeTotals share(boolean ended) {
        return ended ? with(0, counts -> counts.share(true)) : this;
    }

    private CumulativeTotals with(long newPending, UnaryOperator<StateCounts> change) {
        Map<ProblemKind, StateCounts> changed = new EnumMap<>(ProblemKind.class);
        kinds.forEach((kind, counts) -> changed.put(kind, change.apply(counts)));
        return new CumulativeTotals(rejections, newPending, ignored, changed, dropped);
    }

    private CumulativeTotals combine(CumulativeTotals other, LongBinaryOperator operator) {
        Map<ProblemKind, StateCounts> byKind = new EnumMap<>(ProblemKind.class);
        for (ProblemKind kind : ProblemKind.values()) {
            byKind.put(kind, of(kind).combine(other.of(kind), operator));
        }
        Map<String, Long> left = new LinkedHashMap<>();
        for (String key : DROPPED) {
            left.put(key, operator.applyAsLong(dropped.getOrDefault(key, 0L), other.dropped.getOrDefault(key, 0L)));
        }
        return new CumulativeTotals(
                operator.applyAsLong(rejections, other.rejections),
                operator.applyAsLong(pending, other.pending),
                operator.applyAsLong(ignored, other.ignored),
                byKind,
                left);
    }
}
