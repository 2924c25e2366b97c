package shop.retention;

import static com.google.common.util.concurrent.MoreExecutors.directExecutor;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.ListenableFuture;
import com.google.common.util.concurrent.MoreExecutors;
import java.nio.ByteBuffer;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import kotlin.Unit;
import kotlin.coroutines.EmptyCoroutineContext;
import kotlin.jvm.functions.Function1;
import kotlinx.coroutines.BuildersKt;
import kotlinx.coroutines.CoroutineStart;
import kotlinx.coroutines.Deferred;
import kotlinx.coroutines.ExecutorsKt;
import kotlinx.coroutines.GlobalScope;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.MockProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.ProducerBatch;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.ledger.Library;
import shop.retention.Order.Payload;

/** The futures of Guava, Kafka and Kotlin. */
final class LibraryKinds {
    private LibraryKinds() {}

    static final class Guava extends Kind<ListenableFuture<Payload>> {
        @Override
        ListenableFuture<Payload> start(Order order, boolean withHandler) {
            ListenableFuture<Payload> future =
                    MoreExecutors.listeningDecorator(pool).submit(TaskKinds.task(order));
            if (withHandler) {
                com.google.common.base.Function<Throwable, Payload> handler = order::hear;
                order.track(
                        "step",
                        Futures.catching(future, Throwable.class, order.track("handler", handler), directExecutor()));
            }
            return future;
        }
    }

    /** A batch of the real producer, without the network. */
    static final class KafkaBatch extends Kind<Future<?>> {
        private ProducerBatch batch;

        @Override
        Future<?> start(Order order, boolean withHandler) {
            batch = order.track(
                    "batch",
                    new ProducerBatch(
                            new TopicPartition("orders", 0),
                            MemoryRecords.builder(
                                    ByteBuffer.allocate(128), Compression.NONE, TimestampType.CREATE_TIME, 0),
                            0));
            return Library.send(batch);
        }

        @Override
        void finish(Future<?> future, Order order) {
            try {
                order.work();
                batch.complete(0, 0);
            } catch (Order.Failure failure) {
                batch.completeExceptionally(failure, index -> failure);
            }
            forget();
        }

        @Override
        void forget() {
            batch = null;
        }
    }

    static final class KafkaMock extends Kind<Future<?>> {
        private final MockProducer<String, Payload> producer =
                new MockProducer<>(false, null, new StringSerializer(), (topic, payload) -> new byte[1]);

        @Override
        Future<?> start(Order order, boolean withHandler) {
            Producer<String, Payload> sender = producer;
            ProducerRecord<String, Payload> record =
                    new ProducerRecord<>("orders", order.track("payload", new Payload(order)));
            return withHandler
                    ? sender.send(record, order.<Callback>track("handler", (metadata, thrown) -> order.hear(thrown)))
                    : sender.send(record);
        }

        @Override
        Object executor() {
            return producer;
        }

        @Override
        void finish(Future<?> future, Order order) {
            try {
                order.work();
                producer.completeNext();
            } catch (Order.Failure failure) {
                producer.errorNext(failure);
            }
            forget();
        }

        @Override
        void forget() {
            producer.clear();
        }
    }

    static final class Kotlin extends Kind<Deferred<Payload>> {
        @Override
        Deferred<Payload> start(Order order, boolean withHandler) {
            Deferred<Payload> future = BuildersKt.async(
                    GlobalScope.INSTANCE,
                    ExecutorsKt.from(pool),
                    CoroutineStart.DEFAULT,
                    order.track("task", (scope, continuation) -> order.work()));
            if (withHandler) {
                future.invokeOnCompletion(order.<Function1<Throwable, Unit>>track("handler", thrown -> {
                    order.hear(thrown);
                    return Unit.INSTANCE;
                }));
            }
            return future;
        }

        @Override
        void read(Deferred<Payload> future) throws InterruptedException {
            BuildersKt.runBlocking(EmptyCoroutineContext.INSTANCE, (scope, continuation) -> future.await(continuation));
        }

        @Override
        void cancel(Deferred<Payload> future) {
            future.cancel((CancellationException) null);
        }
    }
}
