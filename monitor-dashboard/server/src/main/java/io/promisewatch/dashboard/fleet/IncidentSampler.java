package io.promisewatch.dashboard.fleet;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import io.github.bucket4j.Bucket;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.history.HistoryWriter;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.springframework.stereotype.Component;

/**
 * Fetches incidents with their traces, so that they outlive the instance. Counts cost one request for an instance but
 * traces one for each problem, so they are rationed: a problem's first are fetched at once, as are the next of one that
 * somebody is looking at, and the rest share a rate across the fleet. A small fleet never meets that rate.
 */
@Component
public class IncidentSampler {

    private static final int REFRESHES_PER_SECOND = 10;
    private static final int REFRESH_BURST = 100;
    private static final int MAX_PER_POLL = 25;
    private static final int MAX_WAITING_PER_INSTANCE = 2000;
    private static final int MAX_REMEMBERED = 200_000;

    private final EndpointClient client;
    private final HistoryWriter writer;
    private final Clock clock;
    private final Duration timeBudget;

    /** Ids of the problems whose next fetch is rationed. */
    @GuardedBy("this")
    private final Set<String> sampled = new HashSet<>();

    private final Bucket refreshes = Bucket.builder()
            .addLimit(limit -> limit.capacity(REFRESH_BURST).refillGreedy(REFRESHES_PER_SECOND, Duration.ofSeconds(1)))
            .build();

    IncidentSampler(EndpointClient client, HistoryWriter writer, Clock clock, DashboardProperties properties) {
        this.client = client;
        this.writer = writer;
        this.clock = clock;
        this.timeBudget = properties.pollTimeout();
    }

    /** Puts the problem's next fetch ahead of the ration. */
    public synchronized void prefer(String problemId) {
        sampled.remove(problemId);
    }

    /** Fulfils with what went wrong, if anything, once the incidents are stored. */
    Promise<Optional<String>> sample(PolledInstance instance, PollResult answer) {
        for (InstanceSnapshot.ProblemReading problem : answer.report().problems()) {
            if (instance.unsampled.size() < MAX_WAITING_PER_INSTANCE) {
                instance.unsampled.add(problem.fingerprint());
            }
        }
        FetchRound round = new FetchRound(instance, answer);
        return round.fetchNext()
                .flatMap(trouble -> round.fetched.isEmpty()
                        ? Promise.resolve(trouble)
                        : round.store().thenReturn(trouble));
    }

    private synchronized Optional<String> choose(Set<String> fingerprints, InstanceSnapshot.RunIdentity origin) {
        if (sampled.size() >= MAX_REMEMBERED) {
            sampled.clear();
        }
        for (String fingerprint : fingerprints) {
            if (sampled.add(origin.problemId(fingerprint))) {
                return Optional.of(fingerprint);
            }
        }
        return fingerprints.stream().findFirst().filter(longestWaiting -> refreshes.tryConsume(1));
    }

    /** The fetches of one poll, one after another so that an instance never has two from this service in flight. */
    private final class FetchRound {
        final PolledInstance instance;
        final InstanceSnapshot.RunIdentity origin;
        final Duration skew;
        final Instant deadline = clock.instant().plus(timeBudget);
        final Map<String, List<InstanceSnapshot.IncidentSample>> fetched = new HashMap<>();
        final SkippedItems skipped = new SkippedItems();
        int requests;

        FetchRound(PolledInstance instance, PollResult answer) {
            this.instance = instance;
            this.origin = answer.report().origin();
            this.skew = answer.skew();
        }

        Promise<Optional<String>> fetchNext() {
            boolean spent = requests++ == MAX_PER_POLL || clock.instant().isAfter(deadline);
            Optional<String> next = spent ? Optional.empty() : choose(instance.unsampled, origin);
            if (next.isEmpty()) {
                return Promise.resolve(skipped.note());
            }
            String fingerprint = next.get();
            instance.unsampled.remove(fingerprint);
            return client.get(instance.target, instance.basePath, '/' + fingerprint)
                    .then(body -> keep(fingerprint, body))
                    .otherwise(PollFailure.class, failure -> giveUp(fingerprint, failure))
                    .flatMap(trouble -> trouble.isPresent() ? Promise.resolve(trouble) : fetchNext());
        }

        Promise<Instant> store() {
            return writer.store(origin, fetched).otherwise(failure -> {
                // The cursor has moved on, so the instance will not list these problems again by itself.
                instance.unsampled.addAll(fetched.keySet());
                fetched.keySet().forEach(fingerprint -> prefer(origin.problemId(fingerprint)));
                throw failure;
            });
        }

        private Optional<String> keep(String fingerprint, Optional<byte[]> body) {
            if (body.isPresent()) {
                fetched.put(fingerprint, IncidentReader.read(JsonField.parse(body.get()), skew, skipped));
            } else {
                // This instance has forgotten it; another may still have it.
                prefer(origin.problemId(fingerprint));
            }
            return Optional.empty();
        }

        private Optional<String> giveUp(String fingerprint, PollFailure failure) {
            prefer(origin.problemId(fingerprint));
            if (failure.health != InstanceStatus.INVALID) {
                instance.unsampled.add(fingerprint);
            }
            return Optional.of("no incidents for problem " + fingerprint + ": " + failure.getMessage());
        }
    }
}
