package io.promisewatch.monitor.internal.log;

import io.promisewatch.monitor.Incident;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Decides which reports are logged: so many a minute for each problem, and so many for all of them together. */
public final class LogLimit {
    private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

    /** The limit for all problems together, as a multiple of the limit for one. */
    private static final int PROBLEMS_AT_FULL_RATE = 20;

    private final int perProblem;
    private final Window overall = new Window();

    /** The windows that have left something out, with the problem that their summary names. */
    private final Map<Window, String> owingSummary = new LinkedHashMap<>();

    /** A minute that begins with its first report. */
    public static final class Window {
        private long start;
        private int logged;
        private long leftOut;

        private boolean hasRoom(long now, int limit) {
            if (logged == 0 || (leftOut == 0 && now - start >= MINUTE)) {
                start = now;
                logged = 0;
            }
            return logged < limit;
        }
    }

    LogLimit(int perProblem) {
        this.perProblem = perProblem;
    }

    /** Returns whether the first of these incidents is logged. The others never are. */
    boolean admit(Window own, Incident first, long incidents, long now) {
        if (perProblem == 0) {
            return false;
        }
        boolean ownRoom = own.hasRoom(now, perProblem);
        boolean admitted = ownRoom && overall.hasRoom(now, perProblem * PROBLEMS_AT_FULL_RATE);
        if (admitted) {
            own.logged++;
            overall.logged++;
        }
        long leftOut = admitted ? incidents - 1 : incidents;
        if (leftOut > 0) {
            Window window = own.logged > 0 ? own : overall;
            window.leftOut += leftOut;
            owingSummary.computeIfAbsent(window, unused -> window == own ? LogText.problem(first) : "other problems");
        }
        return admitted;
    }

    /** Returns a line for each window that has left something out and is over, or for all of them. */
    List<String> summaries(long now, boolean all) {
        List<String> lines = new ArrayList<>();
        owingSummary.entrySet().removeIf(entry -> {
            Window window = entry.getKey();
            if (!all && now - window.start < MINUTE) {
                return false;
            }
            lines.add(LogText.summary(window.leftOut, entry.getValue()));
            window.leftOut = 0;
            window.logged = 0;
            return true;
        });
        return lines;
    }

    boolean owesSummary() {
        return !owingSummary.isEmpty();
    }
}
