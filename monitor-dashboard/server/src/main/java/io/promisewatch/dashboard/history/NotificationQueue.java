package io.promisewatch.dashboard.history;

import static io.promisewatch.dashboard.history.Columns.timestamp;

import io.promisewatch.dashboard.database.DatabaseWatch;
import java.sql.ResultSet;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * What is still to be told, for each channel. An entry is written in the transaction that finds the problem, so it is
 * made once whatever crashes; and one replica at a time claims a channel, so it is sent once. Only a crash between
 * sending and {@link #finish} repeats a message.
 */
@Component
public class NotificationQueue {

    private static final Logger log = LoggerFactory.getLogger(NotificationQueue.class);
    private static final int MAX_IN_MESSAGE = 5000;
    private static final Duration GIVE_UP_AFTER = Duration.ofDays(1);

    /** Longer than a channel's timeouts. After it, another replica takes over from one that died while sending. */
    private static final Duration CLAIM = Duration.ofMinutes(2);

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(2);
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);
    private static final Duration CALM = Duration.ofMinutes(1);
    private static final int PROMPT_ATTEMPTS = 3;

    private final DatabaseWatch watch;
    private final JdbcTemplate jdbc;
    private final Clock clock;

    /** A problem that is {@code new} or has {@code regressed}. */
    public record ProblemEvent(long id, String event, HistoryViews.ProblemView problem) {}

    /**
     * The entries that one message covers.
     *
     * @param events those of the entries whose problems have not been ignored, resolved or deleted meanwhile
     * @param failures how many attempts on this channel have failed in a row
     */
    public record ChannelClaim(
            String channel, List<Long> entries, List<ProblemEvent> events, int streak, int failures) {}

    private record ChannelState(Instant notBefore, int streak, int failures) {}

    NotificationQueue(DatabaseWatch watch, JdbcTemplate jdbc, Clock clock) {
        this.watch = watch;
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Replaces any entry of the problem, so the queue is never longer than the list of problems. */
    static void add(String channel, String problemId, String event, WriteBatch batch) {
        batch.jdbc.update("DELETE FROM notification WHERE channel = ? AND problem_id = ?", channel, problemId);
        batch.jdbc.update(
                "INSERT INTO notification (channel, problem_id, event, created_at) VALUES (?, ?, ?, ?)",
                channel,
                problemId,
                event,
                timestamp(batch.now));
    }

    static void expire(Instant now, JdbcTemplate jdbc) {
        int expired = jdbc.update("DELETE FROM notification WHERE created_at < ?", timestamp(now.minus(GIVE_UP_AFTER)));
        if (expired > 0) {
            log.error("Gave up {} notifications that could not be sent for a day", expired);
        }
    }

    /** Empty if nothing waits, if the channel pauses, or if another replica has it. */
    public Optional<ChannelClaim> claim(String channel) {
        Instant now = clock.instant();
        return watch.call(() -> jdbc
                .query(
                        """
                        SELECT * FROM notification_channel c WHERE name = ? AND not_before <= ?
                        AND EXISTS (SELECT 1 FROM notification n WHERE n.channel = c.name)""",
                        (row, index) -> new ChannelState(
                                Columns.instant(row, "not_before"), row.getInt("streak"), row.getInt("failures")),
                        channel,
                        timestamp(now))
                .stream()
                .findFirst()
                .filter(state -> 1
                        == jdbc.update(
                                "UPDATE notification_channel SET not_before = ? WHERE name = ? AND not_before = ?",
                                timestamp(now.plus(CLAIM)),
                                channel,
                                timestamp(state.notBefore)))
                .map(state -> take(channel, state, now)));
    }

    private ChannelClaim take(String channel, ChannelState state, Instant now) {
        List<Long> entries = new ArrayList<>();
        List<ProblemEvent> events = new ArrayList<>();
        jdbc.query(
                """
                SELECT n.id AS entry, n.event, p.* FROM notification n LEFT JOIN problem p ON p.id = n.problem_id
                WHERE n.channel = ? ORDER BY n.id LIMIT ?""",
                (ResultSet row) -> {
                    entries.add(row.getLong("entry"));
                    ProblemRow problem = row.getString("fingerprint") == null ? null : new ProblemRow(row);
                    if (problem != null && problem.status.isActive()) {
                        events.add(new ProblemEvent(
                                row.getLong("entry"),
                                row.getString("event"),
                                HistoryViews.ProblemView.of(problem, ChartWindow.HOUR, now)));
                    }
                },
                channel,
                MAX_IN_MESSAGE);
        boolean calm = now.isAfter(state.notBefore.plus(CALM));
        return new ChannelClaim(channel, entries, events, calm ? 0 : state.streak, state.failures);
    }

    /** Gives the channel back. Entries that were not sent stay for the next attempt. */
    public void finish(ChannelClaim claim, boolean sent) {
        int streak = claim.streak + (sent && !claim.events.isEmpty() ? 1 : 0);
        int failures = sent ? 0 : claim.failures + 1;
        Instant next = clock.instant().plus(pause(Math.max(streak, failures)));
        watch.call(() -> {
            if (sent) {
                jdbc.update("DELETE FROM notification WHERE id = ANY(?)", (Object) claim.entries.toArray(Long[]::new));
            }
            return jdbc.update(
                    "UPDATE notification_channel SET not_before = ?, streak = ?, failures = ? WHERE name = ?",
                    timestamp(next),
                    streak,
                    failures,
                    claim.channel);
        });
    }

    /** Doubles after the first few attempts. What comes up during a pause goes out together. */
    private static Duration pause(int attempts) {
        int doublings = Math.min(10, Math.max(0, attempts - PROMPT_ATTEMPTS));
        return Collections.min(List.of(LONGEST_PAUSE, SHORTEST_PAUSE.multipliedBy(1L << doublings)));
    }
}
