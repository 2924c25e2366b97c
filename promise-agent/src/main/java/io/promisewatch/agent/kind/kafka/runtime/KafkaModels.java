package io.promisewatch.agent.kind.kafka.runtime;

import io.promisewatch.agent.kind.completable.runtime.CompletableModel;
import io.promisewatch.agent.runtime.jdk.JdkObjects;
import io.promisewatch.agent.runtime.jdk.Members;
import io.promisewatch.agent.runtime.state.FutureModels;
import io.promisewatch.agent.runtime.state.LibraryModel;
import io.promisewatch.agent.runtime.state.WrapperModel;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Registers the models of Kafka's futures.  */
public final class KafkaModels {
    public static final String KIND = "KafkaFuture";

    private static final String PRODUCER = "org.apache.kafka.clients.producer.";

    /** The field in which a batch keeps each record's future. */
    private static final ClassValue<Field> FUTURE_OF_ENTRY = new ClassValue<>() {
        @Override
        protected Field computeValue(Class<?> entry) {
            return Members.field(entry, "future");
        }
    };

    private KafkaModels() {}

    public static void register() {
        FutureModels.register(KIND, (PRODUCER + "internals.FutureRecordMetadata")::equals, SentRecord::new);
        FutureModels.register(KIND, (PRODUCER + "KafkaProducer$FutureFailure")::equals, RefusedRecord::new);
        FutureModels.register(
                KIND,
                "org.apache.kafka.common.internals.KafkaFutureImpl"::equals,
                type -> new WrapperModel(KIND, type, "completableFuture"));
        FutureModels.register(
                KIND,
                name -> name.startsWith("org.apache.kafka.clients.admin.") && name.endsWith("Result"),
                type -> new AdminResult());
        CompletableModel.callSubclass("org.apache.kafka.common.internals.KafkaCompletableFuture", KIND);
    }

    static @Nullable Object futureOf(Object entry) {
        return Members.read(FUTURE_OF_ENTRY.get(entry.getClass()), entry);
    }

    private static final class SentRecord extends LibraryModel {
        private final Field batch;
        private final Field index;
        private final Field next;
        private final Field offset;
        private final Method error;

        SentRecord(Class<?> type) {
            super(KIND, type);
            batch = Members.field(type, "result");
            index = Members.field(type, "batchIndex");
            next = Members.field(type, "nextRecordMetadata");
            offset = Members.field(batch.getType(), "baseOffset");
            error = Members.method(batch.getType(), "error", int.class);
        }

        /** A mock has no batch. */
        @Override
        protected @Nullable List<Object> wrapped(Object future) {
            return Members.read(batch, future) == null ? List.of() : null;
        }

        /** Not by its own isDone: the batch has its offset and its errors, and calls the callbacks, before that turns true. */
        @Override
        public boolean isDone(Object future) {
            return wrapped(future) == null && Members.read(offset, resultOf(last(future))) != null;
        }

        @Override
        public @Nullable Throwable failure(Object future) {
            Object last = last(future);
            return wrapped(future) != null
                    ? null
                    : (Throwable)
                            Members.call(error, resultOf(last), Objects.requireNonNull(Members.read(index, last)));
        }

        private Object last(Object future) {
            Object later = Members.read(next, future);
            return later == null ? future : last(later);
        }

        private Object resultOf(Object future) {
            return Objects.requireNonNull(Members.read(batch, future));
        }
    }

    private static final class RefusedRecord extends LibraryModel {
        private final Field exception;

        RefusedRecord(Class<?> type) {
            super(KIND, type);
            exception = Members.field(type, "exception");
        }

        @Override
        public boolean isDone(Object future) {
            return true;
        }

        @Override
        public @Nullable Throwable failure(Object future) {
            return Members.read(exception, future) instanceof ExecutionException wrapper
                    ? JdkObjects.causeOf(wrapper)
                    : null;
        }
    }

    /** Such as {@code CreateTopicsResult}, which has a future, or a map of them. */
    private static final class AdminResult extends WrapperModel {
        AdminResult() {
            super(KIND);
        }

        @Override
        protected List<Object> wrapped(Object result) {
            return Members.referents(result).stream()
                    .<Object>flatMap(value -> value instanceof Map<?, ?> map && JdkObjects.isJdks(map)
                            ? map.values().stream()
                            : Stream.of(value))
                    .filter(Future.class::isInstance)
                    .toList();
        }
    }
}
