package io.promisewatch.dashboard.fleet;

import io.promisewatch.Promise;
import io.promisewatch.dashboard.database.DatabaseDownException;
import io.promisewatch.dashboard.history.HistoryWriter;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.RunHistory;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;

/** One poll: fetch what changed, store it, fetch some traces, and note how it went. */
@Component
class InstancePoller {

    private static final Logger log = LoggerFactory.getLogger(InstancePoller.class);

    private static final String NOT_STORED = "its answer could not be stored; see the service's log";

    private final EndpointClient client;
    private final HistoryWriter writer;
    private final IncidentSampler sampler;
    private final RunHistory runs;
    private final Clock clock;

    InstancePoller(EndpointClient client, HistoryWriter writer, IncidentSampler sampler, RunHistory runs, Clock clock) {
        this.client = client;
        this.writer = writer;
        this.sampler = sampler;
        this.runs = runs;
        this.clock = clock;
    }

    /** Fulfils with the instance's new state, whatever the instance does. */
    Promise<InstanceView> poll(PolledInstance instance) {
        Instant start = clock.instant();
        return fetchAtAnyBasePath(instance)
                .flatMap(answer -> store(instance, answer, start))
                .recover(InstancePoller::isFault, failure -> failed(instance, failure, start))
                .tap(view -> publish(instance, view));
    }

    /** Polls are cancelled when the service stops. */
    private static boolean isFault(Throwable failure) {
        return !(failure instanceof CancellationException);
    }

    /** A URL with no path may lack its /actuator, or belong to an instance whose base path is the root. */
    private Promise<PollResult> fetchAtAnyBasePath(PolledInstance instance) {
        String tried = instance.basePath;
        Optional<String> other = instance.target.basePaths().stream()
                .filter(path -> !path.equals(tried))
                .findFirst();
        return fetch(instance, instance.cursor)
                .recover(failure -> other.isPresent() && isWrongPlace(failure), first -> {
                    instance.basePath = other.orElseThrow();
                    return fetch(instance, null).otherwise(second -> {
                        instance.basePath = tried;
                        throw first;
                    });
                });
    }

    private static boolean isWrongPlace(Throwable failure) {
        return failure instanceof PollFailure known
                && (known.health == InstanceStatus.INVALID || known.health == InstanceStatus.UNAUTHORISED);
    }

    private Promise<PollResult> fetch(PolledInstance instance, PolledInstance.@Nullable Cursor cursor) {
        Instant sent = clock.instant();
        return client.get(instance.target, instance.basePath, cursor == null ? "" : "?since=" + cursor.time())
                .then(body -> PollResult.parse(
                        body.orElseThrow(InstancePoller::notExposed), instance.target.url(), sent, clock.instant()))
                .flatMap(answer ->
                        cursor == null || continues(cursor, answer) ? Promise.resolve(answer) : fetch(instance, null));
    }

    /** Whether the answer follows the cursor. It does not after a restart, or when the instance's clock was set back. */
    private static boolean continues(PolledInstance.Cursor cursor, PollResult answer) {
        return cursor.runId().equals(answer.report().origin().runId())
                && !answer.cursor().isBefore(cursor.time());
    }

    private static PollFailure notExposed() {
        return PollFailure.invalid("HTTP 404: the URL must be the Actuator base, such as http://shop:8080/actuator,"
                + " and the promises endpoint exposed");
    }

    private Promise<InstanceView> store(PolledInstance instance, PollResult answer, Instant start) {
        InstanceSnapshot.RunIdentity origin = answer.report().origin();
        long millis = Duration.between(start, clock.instant()).toMillis();
        Function<Optional<String>, InstanceView> up = trouble -> instance.view
                .heard(origin, answer.report().facts(), start)
                .polled(InstanceStatus.UP, trouble.orElse(null), start, millis, answer.open());
        return writer.store(answer.report())
                .flatMap(stored -> {
                    instance.cursor = new PolledInstance.Cursor(origin.runId(), answer.cursor());
                    return sampler.sample(instance, answer);
                })
                .then(trouble -> up.apply(trouble.or(answer::gap)))
                .otherwise(InstancePoller::isFault, failure -> {
                    if (!(failure instanceof DatabaseDownException) && !NOT_STORED.equals(instance.view.cause())) {
                        log.error("Cannot store what {} reported; it will be fetched again", instance.target, failure);
                    }
                    return up.apply(Optional.of(NOT_STORED));
                });
    }

    private Promise<InstanceView> failed(PolledInstance instance, Throwable failure, Instant start) {
        PollFailure known = failure instanceof PollFailure expected ? expected : unexpected(instance, failure);
        long millis = Duration.between(start, clock.instant()).toMillis();
        InstanceView view = instance.view.polled(known.health, known.getMessage(), start, millis, null);
        if (instance.view.status() != InstanceStatus.WAITING) {
            return Promise.resolve(view);
        }
        // It has not answered since the service started, but the history may know whose it is.
        return Promise.async(() -> runs.lastAt(view.url())
                        .map(run -> view.heard(run.origin(), run.facts(), run.heard()))
                        .orElse(view))
                .otherwise(DataAccessException.class, unavailable -> view);
    }

    private static PollFailure unexpected(PolledInstance instance, Throwable failure) {
        PollFailure shown =
                PollFailure.invalid("the poll failed with " + failure.getClass().getName() + "; see the service's log");
        if (!Objects.equals(shown.getMessage(), instance.view.cause())) {
            log.error("Cannot poll {}", instance.target, failure);
        }
        return shown;
    }

    private static void publish(PolledInstance instance, InstanceView view) {
        boolean wasFailing = instance.isFailing();
        InstanceStatus before = instance.view.status();
        instance.view = view;
        if (instance.isFailing() && view.status() != before) {
            log.warn("{} is {}: {}", view.url(), view.status().label(), view.cause());
        } else if (wasFailing && !instance.isFailing()) {
            log.info("{} is up", view.url());
        }
    }
}
