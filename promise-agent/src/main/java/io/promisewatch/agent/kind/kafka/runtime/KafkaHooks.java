package io.promisewatch.agent.kind.kafka.runtime;

import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.FutureTag;

/** What the producer's rewritten classes call. */
public final class KafkaHooks {
    private KafkaHooks() {}

    /** A batch has its outcome; {@code entry} is that of one of its records. */
    public static void recordDone(Object entry) {
        FutureHooks.done(KafkaModels.futureOf(entry));
    }

    /** A batch was too large, and the record goes again in a smaller one. Its next future shares the first one's tag. */
    public static void split(Object future, Object next) {
        FutureModel model = FutureModels.of(future);
        FutureTag tag = model == null ? null : model.watchedTag(future);
        if (model != null && tag != null) {
            model.putTag(next, tag);
        }
    }
}
