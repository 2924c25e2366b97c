package io.promisewatch.dashboard.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * The sums that one write changes. Each row is read once and stored once, however many polls in the write touch it,
 * which is what makes a bug on a hundred instances cost little more than on one.
 */
final class WriteBatch {

    final JdbcTemplate jdbc;
    final Instant now;

    private final Map<String, ApplicationRow> applications = new HashMap<>();
    private final Map<String, ProblemRow> problems = new HashMap<>();
    private final Set<String> created = new HashSet<>();

    private final Predicate<String> tryLock;

    WriteBatch(JdbcTemplate jdbc, Instant now, Predicate<String> tryLock) {
        this.tryLock = tryLock;
        this.jdbc = jdbc;
        this.now = now;
    }

    /** Whether this write may change an application's rows. For one that is not its own, that can be refused. */
    boolean mayChange(String application) {
        return tryLock.test(application);
    }

    /** A problem as it stands, only to be read. */
    Optional<ProblemRow> peek(String id) {
        return Optional.ofNullable(problems.get(id)).or(() -> ProblemRow.find(id, jdbc));
    }

    /** The application, to be changed; it is made if need be. */
    ApplicationRow application(String name) {
        return applications.computeIfAbsent(
                name,
                unused -> jdbc.query("SELECT * FROM application WHERE name = ?", ApplicationRow::read, name).stream()
                        .findFirst()
                        .orElseGet(() -> new ApplicationRow(name)));
    }

    /** Those of the problems that exist, to be changed. */
    Map<String, ProblemRow> problems(Collection<String> ids) {
        String[] missing = ids.stream().filter(id -> !problems.containsKey(id)).toArray(String[]::new);
        if (missing.length > 0) {
            jdbc.query("SELECT * FROM problem WHERE id = ANY(?)", (row, index) -> new ProblemRow(row), (Object) missing)
                    .forEach(problem -> problems.put(problem.id, problem));
        }
        return ids.stream().filter(problems::containsKey).collect(Collectors.toMap(id -> id, problems::get));
    }

    ProblemRow create(ProblemRow problem) {
        problems.put(problem.id, problem);
        created.add(problem.id);
        return problem;
    }

    void flush() {
        applications.values().forEach(application -> application.save(jdbc));
        List<Object[]> inserts = new ArrayList<>();
        List<Object[]> updates = new ArrayList<>();
        for (ProblemRow problem : problems.values()) {
            problem.lastChanged = now;
            boolean insert = created.contains(problem.id);
            (insert ? inserts : updates).add(problem.values(insert));
        }
        jdbc.batchUpdate(ProblemRow.INSERT, inserts);
        jdbc.batchUpdate(ProblemRow.UPDATE, updates);
    }
}
