package io.promisewatch.dashboard.fleet;

import static io.promisewatch.dashboard.testing.Waiting.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.dashboard.history.ReplicaRoster;
import io.promisewatch.dashboard.testing.Settings;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.cloud.client.discovery.DiscoveryClient;

/** The scheduling of polls, with two slots and polls whose ends the test decides. */
class FleetTest {

    private final Map<String, AtomicInteger> polls = new ConcurrentHashMap<>();
    private final Queue<Deferred<InstanceView>> hanging = new ConcurrentLinkedQueue<>();
    private Fleet fleet;

    @AfterEach
    void stop() {
        fleet.stop();
        hanging.forEach(poll -> poll.resolve(InstanceView.waiting("")));
    }

    @Test
    void aPollPastTheLimitWaitsForASlot() {
        start(instance -> hang(), "a", "b", "c", "d");
        eventually(() -> assertThat(hanging).hasSize(2));

        hanging.remove().resolve(InstanceView.waiting(""));

        eventually(() -> assertThat(hanging).hasSize(2));
        assertThat(polls).hasSize(3);
    }

    @Test
    void instancesThatHangInEverySlotDoNotStopOneThatAnswers() {
        start(
                instance -> {
                    if (instance.isFailing()) {
                        return hang();
                    }
                    InstanceStatus health =
                            instance.target.url().endsWith("/good") ? InstanceStatus.UP : InstanceStatus.SLOW;
                    instance.view = instance.view.polled(health, null, Instant.now(), 0L, null);
                    return Promise.resolve(instance.view);
                },
                "a",
                "b",
                "c",
                "good");

        eventually(() -> assertThat(polls.getOrDefault("http://localhost/good", new AtomicInteger()))
                .hasValueGreaterThan(5));
        eventually(() -> assertThat(hanging).hasSize(2));
    }

    private Promise<InstanceView> hang() {
        Deferred<InstanceView> poll = Promise.defer();
        hanging.add(poll);
        return poll.promise();
    }

    private void start(Function<PolledInstance, Promise<InstanceView>> poll, String... names) {
        List<String> settings = new ArrayList<>(List.of("poll-interval=100ms", "poll-concurrency=2"));
        Stream.of(names)
                .forEach(name -> settings.add("instances[" + settings.size() + "].url=http://localhost/" + name));
        InstancePoller poller = new InstancePoller(null, null, null, null, null) {
            @Override
            Promise<InstanceView> poll(PolledInstance instance) {
                polls.computeIfAbsent(instance.target.url(), url -> new AtomicInteger())
                        .incrementAndGet();
                return poll.apply(instance);
            }
        };
        ReplicaRoster alone = new ReplicaRoster(null, null) {
            @Override
            public boolean isShared() {
                return false;
            }
        };
        fleet = new Fleet(
                poller,
                new PollSharing(alone, Settings.of()),
                Settings.of(settings.toArray(String[]::new)),
                new StaticListableBeanFactory().getBeanProvider(DiscoveryClient.class));
        fleet.start();
    }
}
