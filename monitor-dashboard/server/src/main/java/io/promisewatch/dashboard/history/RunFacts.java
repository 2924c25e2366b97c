package io.promisewatch.dashboard.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a run last said of itself. It is stored as JSON, so its components' names stay.
 *
 * @param agent {@code on} or {@code off}; null for an instance that is too old to say
 * @param gap why its list may not show all that went wrong
 * @param pushMillis how often it pushes; zero if this came from a poll
 * @param last whether it said that it is ending
 */
public record RunFacts(
        @Nullable String version,
        @Nullable String commit,
        @Nullable String agent,
        @Nullable AgentDetail agentDetail,
        @Nullable String gap,
        long pushMillis,
        boolean last) {

    public static final RunFacts NONE = new RunFacts(null, null, null, null, null, 0, false);

    private static final int SHORT_COMMIT = 7;

    /** Why the agent is off, and the kinds of future that it watches. */
    public record AgentDetail(@Nullable String cause, List<String> watched) {}

    static RunFacts read(ResultSet row) throws SQLException {
        String json = row.getString("facts");
        return json == null ? NONE : Columns.JSON.readValue(json, RunFacts.class);
    }

    /** The release's name. It has the commit too, since many builds share a version such as 1.0-SNAPSHOT. */
    public @Nullable String release() {
        if (commit == null) {
            return version;
        }
        String abbreviated = commit.substring(
                0, commit.offsetByCodePoints(0, Math.min(SHORT_COMMIT, commit.codePointCount(0, commit.length()))));
        return version == null
                ? abbreviated
                : version.contains(abbreviated) ? version : version + " (" + abbreviated + ")";
    }
}
