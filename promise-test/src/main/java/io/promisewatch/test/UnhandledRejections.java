package io.promisewatch.test;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.promisewatch.monitor.Incident;
import io.promisewatch.monitor.Monitor;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/**
 * What the {@link PromiseWatchExtension} will hold against the running test. A test or a lifecycle method gets it as a
 * parameter.
 */
public final class UnhandledRejections {
    private static final int MAX_SHOWN = 10;

    private final List<Expectation> expectations = new CopyOnWriteArrayList<>();
    private final WatchedMonitors watched;

    private record Expectation(Class<? extends Throwable> type, String text) {
        boolean matches(Incident incident) {
            return isOfType(requireNonNullElse(incident.exception(), ""))
                    && requireNonNullElse(incident.message(), "").contains(text);
        }

        /** An incident has only its exception's name. */
        private boolean isOfType(String name) {
            try {
                return name.equals(type.getName())
                        || type.isAssignableFrom(Class.forName(
                                name, false, Thread.currentThread().getContextClassLoader()));
            } catch (ClassNotFoundException e) {
                return false;
            }
        }

        @Override
        public String toString() {
            return "Expected an unhandled " + type.getName()
                    + (text.isEmpty() ? "" : " whose message contains \"" + text + "\"") + ", but there was none.";
        }
    }

    UnhandledRejections(WatchedMonitors watched) {
        this.watched = watched;
    }

    /**
     * Says that the test leaves one or more unhandled rejections of this type, or of a subtype. Those no longer fail it;
     * their absence does.
     */
    public void expect(Class<? extends Throwable> type) {
        expect(type, "");
    }

    /** Like {@link #expect(Class)}, for those whose message contains the text. */
    public void expect(Class<? extends Throwable> type, String text) {
        expectations.add(new Expectation(requireNonNull(type, "type is null"), requireNonNull(text, "text is null")));
    }

    /**
     * Holds against the test what this monitor finds from now on. The default monitor is watched anyway; this is for
     * another, such as that of a cached Spring context which is not the latest.
     */
    public void watch(Monitor monitor) {
        watched.watch(requireNonNull(monitor, "monitor is null"));
    }

    /** Throws unless the incidents are those that were expected. */
    void verify(List<Incident> found) {
        Set<String> expectedProblems =
                found.stream().filter(this::isExpected).map(Incident::problemId).collect(Collectors.toSet());
        // In a storm some have no details, and so no message: they go with the others of their problem.
        List<Incident> unexpected = found.stream()
                .filter(incident -> !isExpected(incident))
                .filter(incident -> !incident.trace().isEmpty() || !expectedProblems.contains(incident.problemId()))
                .toList();
        List<String> lines = new ArrayList<>();
        if (!unexpected.isEmpty()) {
            lines.add("The test left " + unexpected.size() + " unhandled rejection"
                    + (unexpected.size() == 1 ? ":" : "s:"));
            unexpected.stream().limit(MAX_SHOWN).map(Incident::toString).forEach(lines::add);
        }
        if (unexpected.size() > MAX_SHOWN) {
            lines.add("... " + (unexpected.size() - MAX_SHOWN) + " more");
        }
        expectations.stream()
                .filter(expectation -> found.stream().noneMatch(expectation::matches))
                .map(Expectation::toString)
                .forEach(lines::add);
        if (!lines.isEmpty()) {
            throw new AssertionError(String.join(System.lineSeparator(), lines));
        }
    }

    private boolean isExpected(Incident incident) {
        return expectations.stream().anyMatch(expectation -> expectation.matches(incident));
    }
}
