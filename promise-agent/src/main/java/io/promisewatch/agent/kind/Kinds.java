package io.promisewatch.agent.kind;

import io.promisewatch.agent.kind.completable.CompletableKind;
import io.promisewatch.agent.kind.forkjoin.ForkJoinKind;
import io.promisewatch.agent.kind.guava.GuavaKind;
import io.promisewatch.agent.kind.kafka.KafkaKind;
import io.promisewatch.agent.kind.kotlin.KotlinKind;
import io.promisewatch.agent.kind.task.FutureTaskKind;
import io.promisewatch.agent.rewrite.FutureKind;
import java.util.List;

/** The kinds of future that the agent knows. */
public final class Kinds {
    private Kinds() {}

    /** Returns them in the order in which they are installed, and asked about a call. */
    public static List<FutureKind> all() {
        return List.of(
                new CompletableKind(),
                new FutureTaskKind(),
                new ForkJoinKind(),
                new GuavaKind(),
                new KafkaKind(),
                new KotlinKind());
    }
}
