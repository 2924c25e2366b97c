package io.promisewatch.dashboard.history;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What people do to problems. Each method returns how many of the ids were known. */
@Component
public class ProblemTriage {

    private final HistoryDatabase database;
    private final JdbcTemplate jdbc;

    ProblemTriage(HistoryDatabase database, JdbcTemplate jdbc) {
        this.database = database;
        this.jdbc = jdbc;
    }

    /** With {@code inNextRelease}, the releases that are known by now do not regress a resolved problem. */
    public int mark(List<String> ids, TriageStatus status, boolean inNextRelease) {
        return byApplication(ids, (own, batch) -> {
            Collection<ProblemRow> found = batch.problems(own).values();
            found.forEach(problem -> problem.mark(status, inNextRelease, batch.now));
            return found.size();
        });
    }

    /** Instances go on listing a deleted problem, so its sightings stay, set to zero: only a new incident brings it back. */
    public int delete(List<String> ids) {
        return byApplication(ids, (own, batch) -> {
            List<Object[]> rows = own.stream().map(id -> new Object[] {id}).toList();
            jdbc.batchUpdate("""
                    UPDATE sighting SET earlier_incidents = -incidents, earlier_handled = -handled, earlier_lost = -lost
                    WHERE problem_id = ?""", rows);
            ProblemRow.delete(rows, jdbc);
            return own.size();
        });
    }

    private int byApplication(List<String> ids, BiFunction<List<String>, WriteBatch, Integer> change) {
        // Anything else is no id, and could hold what the database refuses.
        String[] wellFormed =
                ids.stream().filter(id -> id.matches("[0-9a-f]{16}")).toArray(String[]::new);
        Map<String, List<String>> own = database.read(() -> jdbc
                .query(
                        "SELECT application, id FROM problem WHERE id = ANY(?)",
                        (row, index) -> Map.entry(row.getString(1), row.getString(2)),
                        (Object) wellFormed)
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList()))));
        return own.entrySet().stream()
                .mapToInt(entry -> database.write(entry.getKey(), batch -> change.apply(entry.getValue(), batch)))
                .sum();
    }
}
