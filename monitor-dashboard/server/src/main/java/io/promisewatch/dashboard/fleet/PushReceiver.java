package io.promisewatch.dashboard.fleet;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.github.bucket4j.Bucket;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.DashboardProperties;
import io.promisewatch.dashboard.history.HistoryWriter;
import io.promisewatch.dashboard.history.InstanceSnapshot;
import io.promisewatch.dashboard.history.RunHistory;
import java.io.IOException;
import java.io.InputStream;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ResponseStatusException;

/** Checks and stores a push, within the limits on size and rate. A refusal has its HTTP status and its reason. */
@Component
public class PushReceiver {

    private static final Logger log = LoggerFactory.getLogger(PushReceiver.class);
    private static final int MAX_AT_ONCE = 64;
    private static final int MAX_APPLICATIONS = 2000;
    private static final int RUN_BURST = 50;
    private static final int RUN_PER_SECOND = 10;
    private static final int MAX_RUNS_REMEMBERED = 100_000;

    /** Shorter than the time after which an application hangs up. */
    private static final Duration PATIENCE = Duration.ofSeconds(8);

    /** A push made within this time before it arrived is taken to come from a clock that is right. */
    private static final Duration IN_TRANSIT = Duration.ofSeconds(2);

    private final HistoryWriter writer;
    private final RunHistory runs;
    private final Clock clock;
    private final int maxBytes;
    private final int maxRate;
    private final Semaphore inFlight = new Semaphore(MAX_AT_ONCE);
    private final Bucket allRuns;
    private final LoadingCache<String, Bucket> eachRun = Caffeine.newBuilder()
            .maximumSize(MAX_RUNS_REMEMBERED)
            .expireAfterAccess(Duration.ofMinutes(1))
            .build(runId -> bucket(RUN_BURST, RUN_PER_SECOND));

    PushReceiver(HistoryWriter writer, RunHistory runs, Clock clock, DashboardProperties properties) {
        this.writer = writer;
        this.runs = runs;
        this.clock = clock;
        this.maxBytes = (int) properties.maxPushSize().toBytes();
        this.maxRate = properties.maxPushRate();
        this.allRuns = bucket(maxRate, maxRate);
    }

    private static Bucket bucket(int burst, int perSecond) {
        return Bucket.builder()
                .addLimit(limit -> limit.capacity(burst).refillGreedy(perSecond, Duration.ofSeconds(1)))
                .build();
    }

    /** The runs that are known only by their pushes, to any replica. */
    public List<InstanceView> instances() {
        Instant now = clock.instant();
        return runs.pushing().stream()
                .map(run -> InstanceView.pushing(run, now))
                .toList();
    }

    /** Returns once the push is committed. */
    public void receive(InputStream body) throws Exception {
        require(
                allRuns.tryConsume(1),
                HttpStatus.TOO_MANY_REQUESTS,
                "more than max-push-rate (" + maxRate + ") pushes a second");
        require(inFlight.tryAcquire(), HttpStatus.TOO_MANY_REQUESTS, "more than " + MAX_AT_ONCE + " pushes at once");
        try {
            PollResult push = read(body);
            InstanceSnapshot.RunIdentity origin = push.report().origin();
            require(
                    eachRun.get(origin.runId()).tryConsume(1),
                    HttpStatus.TOO_MANY_REQUESTS,
                    "more than " + RUN_PER_SECOND + " pushes a second from one process");
            require(
                    runs.hasRoomFor(origin.application(), MAX_APPLICATIONS),
                    HttpStatus.FORBIDDEN,
                    "the service has " + MAX_APPLICATIONS + " applications, and takes no new one");
            store(push);
        } finally {
            inFlight.release();
        }
    }

    private PollResult read(InputStream body) throws IOException {
        Instant sent = clock.instant().minus(IN_TRANSIT);
        byte[] bytes = body.readNBytes(maxBytes + 1);
        require(
                bytes.length <= maxBytes,
                HttpStatus.CONTENT_TOO_LARGE,
                "the body is larger than max-push-size (" + maxBytes + " bytes)");
        try {
            return PollResult.parsePush(bytes, sent, clock.instant());
        } catch (PollFailure e) {
            throw new ResponseStatusException(
                    HttpStatus.BAD_REQUEST, String.valueOf(e.getMessage()).replace("the answer", "the body"));
        }
    }

    private void store(PollResult push) throws Exception {
        // Queued together and in this order, so they share a transaction unless the incidents make it fail.
        Promise<Instant> counts = writer.store(push.report());
        Promise<Instant> traces = writer.store(push.report().origin(), push.incidents())
                .otherwise(DataIntegrityViolationException.class, refused -> {
                    log.warn("Left out pushed incidents that the database refused", refused);
                    return clock.instant();
                })
                .handleLater();
        boolean stored = counts.flatMap(time -> traces)
                .thenReturn(true)
                .timeout(PATIENCE)
                .otherwise(
                        failure -> failure instanceof TimeoutException || failure instanceof CancellationException,
                        late -> false)
                .await();
        require(stored, HttpStatus.SERVICE_UNAVAILABLE, "the push could not be stored in time");
    }

    private static void require(boolean condition, HttpStatus status, String refusal) {
        if (!condition) {
            throw new ResponseStatusException(status, refusal);
        }
    }
}
