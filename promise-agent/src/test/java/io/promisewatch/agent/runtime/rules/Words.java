package io.promisewatch.agent.runtime.rules;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Reads the cells of the tables, in which facts and traits stand by the names that the debug output gives them. */
public final class Words {
    private Words() {}

    static List<String> of(String cell) {
        return cell == null ? List.of() : Arrays.asList(cell.split(" +"));
    }

    public static long traits(String cell) {
        long traits = 0;
        for (String name : of(cell)) {
            try {
                traits |= CallTraits.class.getField(name).getLong(null);
            } catch (ReflectiveOperationException e) {
                throw new IllegalArgumentException("CallTraits has no " + name, e);
            }
        }
        return traits;
    }

    /** Returns a call of {@code load} in the method {@code load}, or null for "nobody". */
    static Call call(String traits) {
        return "nobody".equals(traits)
                ? null
                : new Call(traits(traits), "load", new StackTraceElement("shop.Orders", "load", "Orders.java", 1));
    }

    /** Takes the names of {@link Fact}s, and the other components of {@link Facts} as in {@code lostTo=allOf}. */
    static Facts facts(String cell, Call holder) {
        Set<Fact> known = EnumSet.noneOf(Fact.class);
        of(cell).stream().filter(word -> !word.contains("=")).map(Fact::valueOf).forEach(known::add);
        String maker = value(cell, "maker");
        return new Facts(
                known,
                call(maker == null ? null : maker.replace('+', ' ')),
                holder,
                value(cell, "overtakenBy"),
                value(cell, "lostTo"),
                value(cell, "takenBy"));
    }

    private static String value(String cell, String name) {
        return of(cell).stream()
                .filter(word -> word.startsWith(name + "="))
                .map(word -> word.substring(name.length() + 1))
                .findAny()
                .orElse(null);
    }
}
