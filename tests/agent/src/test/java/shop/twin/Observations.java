package shop.twin;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;

/** What the topics have seen: one line for each observation, less the numbers that differ from run to run. */
public final class Observations {
    /** Begins the value of a probe that did not go as its author meant. */
    public static final String BROKEN = "BROKEN ";

    /** Stands between a name and its value. */
    public static final String IS = " = ";

    private final Map<String, Object> values = new LinkedHashMap<>();
    private String topic = "";

    interface Action {
        void run() throws Exception;
    }

    void observe(Topic next) {
        topic = next.getClass().getSimpleName();
        passes("runs to its end", () -> next.observe(this));
    }

    void value(String name, Callable<?> probe) {
        String value;
        try {
            value = String.valueOf(probe.call());
        } catch (Throwable thrown) {
            value = BROKEN + describe(thrown);
        }
        atEnd(name, value);
    }

    void passes(String name, Action check) {
        value(name, () -> {
            check.run();
            return "passes";
        });
    }

    void thrown(String name, Action action) {
        value(name, () -> {
            try {
                action.run();
                return BROKEN + "nothing was thrown";
            } catch (Exception thrown) {
                return describe(thrown);
            }
        });
    }

    /** Prints the object only when all topics have run, so that it shows what a background thread did meanwhile. */
    void atEnd(String name, Object value) {
        values.merge(topic + ": " + name, value, (first, second) -> BROKEN + "the name is used twice");
    }

    /** Returns the value or the exception, for a call that may end either way. */
    static String outcome(Callable<?> call) {
        try {
            return String.valueOf(call.call());
        } catch (Exception thrown) {
            return describe(thrown);
        }
    }

    static String describe(Throwable thrown) {
        return thrown
                + (thrown.getSuppressed().length == 0 ? "" : " suppressing " + Arrays.toString(thrown.getSuppressed()))
                + (thrown.getCause() == null ? "" : " caused by " + describe(thrown.getCause()));
    }

    List<String> lines() {
        return values.entrySet().stream()
                .map(entry -> (entry.getKey() + IS + entry.getValue())
                        .replaceAll("(\\$\\$Lambda)(\\$\\d+)?/0x\\p{XDigit}+", "$1")
                        .replaceAll("(\\$Proxy|jdk\\.proxy)\\d+", "$1")
                        .replaceAll("@\\p{XDigit}+\\b", "@")
                        .replaceAll("\\s+", " "))
                .toList();
    }
}
