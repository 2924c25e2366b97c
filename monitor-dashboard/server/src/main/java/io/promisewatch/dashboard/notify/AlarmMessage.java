package io.promisewatch.dashboard.notify;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.promisewatch.dashboard.history.HistoryViews;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.NotificationQueue;
import io.promisewatch.dashboard.history.ProblemKind;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/**
 * One notification, for one problem or a bundle of them.
 *
 * @param id the same whenever the same problems are sent again, so that a receiver can tell
 * @param count how many problems it is about
 * @param problems the first few of them
 * @param url the list of problems on the page
 */
record AlarmMessage(String id, int count, List<AlarmItem> problems, String url) {

    private static final int MAX_LISTED = 20;
    private static final int MAX_LINE = 300;

    /** Line breaks would let a message forge lines, and direction marks would reorder ours. */
    private static final Pattern NOT_IN_A_LINE =
            Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]+");

    /** A problem in the webhook's JSON. Every component's name is a field there. */
    record AlarmItem(
            String event,
            String id,
            String application,
            ProblemKind kind,
            @JsonUnwrapped InstanceSnapshot.Description description,
            long count,
            @Nullable String release,
            String url) {

        String headline() {
            String exception = description.exception();
            return line(StringUtils.capitalize(event) + " in " + application + ": " + kind.label()
                    + (exception == null ? "" : " " + exception));
        }

        String text() {
            StringBuilder text = new StringBuilder(headline()).append('\n');
            addLine(text, "message: ", description.message());
            addLine(text, "dropped at ", description.droppedAt());
            addLine(text, description.exception() == null ? "at " : "thrown at ", description.site());
            addLine(text, "release ", release);
            return text.append(url).toString();
        }

        private static void addLine(StringBuilder text, String label, @Nullable String value) {
            if (value != null) {
                text.append(label).append(line(value)).append('\n');
            }
        }
    }

    static AlarmMessage of(List<NotificationQueue.ProblemEvent> events, String page) {
        List<AlarmItem> items = events.stream()
                .limit(MAX_LISTED)
                .map(event -> {
                    HistoryViews.ProblemView problem = event.problem();
                    return new AlarmItem(
                            event.event(),
                            problem.id(),
                            problem.application(),
                            problem.kind(),
                            problem.description(),
                            problem.counts().count(),
                            problem.lastRelease(),
                            page + "#/problems/" + problem.id());
                })
                .toList();
        return new AlarmMessage(
                events.get(0).id() + "-" + events.get(events.size() - 1).id(), events.size(), items, page);
    }

    String subject() {
        return "[PromiseWatch] " + (count == 1 ? problems.get(0).headline() : count + " new or regressed problems");
    }

    /** Plain text. */
    String text() {
        String listed = problems.stream().map(AlarmItem::text).collect(Collectors.joining("\n\n"));
        int unlisted = count - problems.size();
        return (count == 1 ? "" : count + " new or regressed problems\n\n")
                + listed
                + (unlisted == 0 ? "" : "\n\nand " + unlisted + " more: " + url);
    }

    private static String line(String text) {
        String flat = NOT_IN_A_LINE.matcher(text).replaceAll(" ");
        return flat.codePointCount(0, flat.length()) <= MAX_LINE
                ? flat
                : flat.substring(0, flat.offsetByCodePoints(0, MAX_LINE)) + "…";
    }
}
