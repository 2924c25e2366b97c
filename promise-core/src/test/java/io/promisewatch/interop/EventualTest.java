package io.promisewatch.interop;

import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.promisewatch.Deferred;
import io.promisewatch.Promise;
import io.promisewatch.Promises;
import io.promisewatch.Scheduler;
import io.promisewatch.monitor.trace.TraceMode;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class EventualTest {
    @AutoClose
    private final Rig rig = new Rig();

    private final List<String> delivered = new ArrayList<>();
    private final Map<String, Deferred<Object>> answers = new HashMap<>();

    interface Folder {
        Promise<String> get(String name);

        void put(String name, String text);

        Folder open(String name);
    }

    private final class Local implements Folder {
        private final String path;

        Local(String path) {
            this.path = path;
        }

        @Override
        public Promise<String> get(String name) {
            delivered.add("get " + path + name);
            return Promise.resolve(path + name).delay(ofSeconds(1));
        }

        @Override
        public void put(String name, String text) {
            delivered.add("put " + path + name + " " + text.strip());
        }

        @Override
        public Folder open(String name) {
            return name.isEmpty() ? null : new Local(path + name + "/");
        }
    }

    private Promise<Object> receive(Eventual.Message message) {
        String call = describe(message);
        delivered.add(call);
        answers.put(call, Promise.defer());
        return answers.get(call).promise();
    }

    private static String describe(Eventual.Message message) {
        return message.target().map(target -> describe(target) + ".").orElse("")
                + message.method().getName()
                + message.arguments();
    }

    @Test
    void callsAreDeliveredInOrderOnceTheObjectHasArrivedAndNoneWaitsForAnAnswer() {
        Deferred<Folder> arrival = Promise.defer();
        Folder folder = Eventual.of(Folder.class, arrival.promise());
        Promise<String> first = folder.get("a");
        folder.put("b", "text");
        Promise<String> nested = folder.open("x").open("y").get("c");
        assertThat(delivered).isEmpty();

        arrival.resolve(new Local("/"));
        folder.get("d");

        assertThat(delivered).containsExactly("get /a", "put /b text", "get /x/y/c", "get /d");
        rig.clock.advance(ofSeconds(1));
        assertThat(List.of(valueIn(first), valueIn(nested))).containsExactly("/a", "/x/y/c");
    }

    @Test
    void aRejectionAnswersEveryCallAndIsOneIncident() {
        IOException failure = new IOException("unreachable");
        CompletableFuture<Folder> arrival = new CompletableFuture<>();
        Folder folder = Eventual.of(Folder.class, arrival);
        Promise<String> before = folder.open("x").get("a");
        arrival.completeExceptionally(failure);

        assertThat(List.of(reasonOf(before), reasonOf(folder.get("b")))).containsOnly(failure);
        assertThat(rig.verdicts()).containsExactly("UNHANDLED unreachable");
    }

    @Test
    void aCallThatFailsHoldsUpNoOtherAndAVoidOneIsReported() {
        Folder folder = Eventual.of(Folder.class, Promise.resolve(new Local("/")));
        folder.put("a", null);
        Promise<String> onNull = folder.open("").get("b").otherwise(Throwable::getMessage);
        folder.put("c", "text");

        assertThat(delivered).containsExactly("put /c text");
        assertThat(valueIn(onNull)).isEqualTo("Folder.get(String) was sent to null");
        assertThat(rig.onlyIncident().exception()).isEqualTo(NullPointerException.class.getName());
    }

    @Test
    void theQueueHasALimitAndDrainsInConstantStack() {
        try (Rig untraced = new Rig(monitor -> monitor.traces(TraceMode.OFF))) {
            Deferred<Folder> arrival = Promise.defer();
            Folder folder = Eventual.of(Folder.class, arrival.promise());
            IntStream.range(0, 100_000).forEach(i -> folder.put("", ""));

            assertThat(reasonOf(folder.get("one too many"))).isInstanceOf(RejectedExecutionException.class);
            arrival.resolve(new Local("/"));
            assertThat(delivered).hasSize(100_000);
        }
    }

    @Test
    void onAPoolTheOrderHoldsWhileTheObjectArrives() throws Exception {
        try (Rig pool =
                new Rig(monitor -> monitor.traces(TraceMode.OFF), engine -> engine.scheduler(Scheduler.pool()))) {
            Counter counter = number -> Promise.resolve(delivered.add(String.valueOf(number)));
            Counter proxy = Eventual.of(Counter.class, Promise.async(() -> counter));
            List<Promise<Boolean>> all =
                    IntStream.range(0, 5_000).mapToObj(proxy::count).toList();
            Promises.all(all).await(ofMinutes(1));

            assertThat(delivered)
                    .isEqualTo(
                            IntStream.range(0, 5_000).mapToObj(String::valueOf).toList());
        }
    }

    interface Counter {
        Promise<Boolean> count(int number);
    }

    @Test
    void aStandInPassesOnACallOnAResultWithoutWaitingForIt() {
        Promise<String> text =
                Eventual.standIn(Folder.class, this::receive).open("x").get("a");

        assertThat(delivered).containsExactly("open[x]", "open[x].get[a]");
        answers.get("open[x].get[a]").resolve("text");
        answers.get("open[x]").resolve(null);
        assertThat(valueIn(text)).isEqualTo("text");
    }

    @Test
    void callsThatWaitedForAStandInArePassedOnWithoutWaitingToo() {
        Deferred<Folder> connection = Promise.defer();
        Eventual.of(Folder.class, connection.promise()).open("x").get("a");
        connection.resolve(Eventual.standIn(Folder.class, this::receive));

        assertThat(delivered).containsExactly("open[x]", "open[x].get[a]");
    }

    @Test
    void handlingTheLastCallOfAFailedPipelineLeavesNoAlarm() {
        Promise<String> text =
                Eventual.standIn(Folder.class, this::receive).open("x").get("a").otherwise(Throwable::getMessage);
        answers.get("open[x]").reject(new IOException("no such folder"));
        answers.get("open[x].get[a]").reject(new IOException("its target failed"));

        assertThat(valueIn(text)).isEqualTo("no such folder");
        assertThat(rig.verdicts()).containsExactly("DISCARDED its target failed by join");
    }

    @Test
    @SuppressWarnings({"UnusedMethod", "EffectivelyPrivate"}) // called by reflection
    void aHandlerAnswersWhatItKnowsAndTheFallbackTheRest() {
        Object cache = new Object() {
            public String get(String name) {
                return "cached " + name;
            }
        };
        Folder folder = Eventual.standIn(Folder.class, cache, this::receive);
        folder.put("a", null);

        assertThat(valueIn(folder.get("b"))).isEqualTo("cached b");
        assertThat(delivered).containsExactly("put[a, null]");
    }

    @Test
    void anAnswerOfAnotherTypeRejectsAndNamesTheMethod() {
        Folder folder = Eventual.standIn(Folder.class, message -> Promise.resolve(7));

        assertThat(reasonOf(folder.get("a")))
                .hasMessage("Folder.get(String) promises String, but the answer is a java.lang.Integer");
    }

    interface Shelf {
        Callable<String> reader();
    }

    @Test
    void aMethodThatCannotAnswerLaterFailsWhenTheProxyIsMade() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Eventual.of(Shelf.class, new CompletableFuture<>()))
                .withMessageStartingWith("Shelf.reader() returns Callable, and Callable.call() returns Object, which");
    }
}
