package io.promisewatch.dashboard.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.history.ReplicaRoster;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BinaryOperator;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.json.JsonMapper;

/**
 * Divides the polling among replicas. Each publishes the URLs that it knows with its last poll of them. Of those that
 * know a URL, the one with the highest hash of its id and the URL owns it, so a replica that comes or goes moves only
 * its own share. The others poll it too until the owner shows it as up, which covers a hand-over and an owner that
 * cannot reach it. Polling twice is harmless, so no lock is needed.
 */
@Component
class PollSharing {

    private static final JsonMapper JSON = new JsonMapper();
    private static final TypeReference<Map<String, InstanceView>> VIEWS = new TypeReference<>() {};
    private static final Duration LONGEST_BEAT = Duration.ofSeconds(5);
    private static final int MISSED_BEATS = 3;

    private static final Comparator<InstanceView> MOST_TELLING = Comparator.<InstanceView, Boolean>comparing(
                    view -> view.status() == InstanceStatus.UP)
            .thenComparing(InstanceView::lastPoll, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final String id = UUID.randomUUID().toString();
    private final ReplicaRoster roster;
    final Duration beat;

    /** The other replicas' instances, by replica and URL. */
    private volatile Map<String, Map<String, InstanceView>> others = Map.of();

    PollSharing(ReplicaRoster roster, DashboardProperties properties) {
        this.roster = roster;
        this.beat = Collections.min(
                List.of(LONGEST_BEAT, Collections.max(List.of(Duration.ofSeconds(1), properties.pollInterval()))));
    }

    boolean isShared() {
        return roster.isShared();
    }

    /** Returns whether the others were reached. If not, this replica polls everything. */
    boolean exchange(Map<String, InstanceView> own) {
        Map<String, Map<String, InstanceView>> found = new HashMap<>();
        try {
            roster.exchange(id, JSON.writeValueAsString(own), beat.multipliedBy(MISSED_BEATS))
                    .forEach((replica, text) -> found.put(replica, JSON.readValue(text, VIEWS)));
            return true;
        } catch (DataAccessException | JacksonException e) {
            return false;
        } finally {
            others = found;
        }
    }

    void leave() {
        roster.leave(id);
    }

    boolean isPolledByAnother(String url) {
        long best = rank(id, url);
        InstanceView owners = null;
        for (Map.Entry<String, Map<String, InstanceView>> replica : others.entrySet()) {
            InstanceView view = replica.getValue().get(url);
            if (view != null && rank(replica.getKey(), url) > best) {
                best = rank(replica.getKey(), url);
                owners = view;
            }
        }
        return owners != null && owners.status() == InstanceStatus.UP;
    }

    /** The whole fleet's instances, each as the replica sees it that knows most. */
    Collection<InstanceView> merge(Map<String, InstanceView> own) {
        Map<String, InstanceView> all = new HashMap<>(own);
        others.values()
                .forEach(views ->
                        views.forEach((url, view) -> all.merge(url, view, BinaryOperator.maxBy(MOST_TELLING))));
        return all.values();
    }

    private static long rank(String replica, String url) {
        return UUID.nameUUIDFromBytes((replica + url).getBytes(UTF_8)).getMostSignificantBits();
    }
}
