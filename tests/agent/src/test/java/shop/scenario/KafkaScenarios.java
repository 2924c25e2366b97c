package shop.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.promisewatch.monitor.Incident;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DeleteTopicsOptions;
import org.apache.kafka.clients.admin.DeleteTopicsResult;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.internals.ProducerBatch;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.TimestampType;
import org.apache.kafka.common.record.internal.MemoryRecords;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.ledger.Library;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Kafka's real clients, whose broker is a port on which nothing listens. */
class KafkaScenarios extends Watched {
    private final Socket deaf = new Socket();
    private final Map<String, Object> settings = new HashMap<>();

    KafkaScenarios() throws IOException {
        deaf.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
        settings.put("bootstrap.servers", "127.0.0.1:" + deaf.getLocalPort());
        settings.put("max.block.ms", 10);
    }

    @AfterEach
    void close() throws IOException {
        deaf.close();
    }

    @Test
    void aRecordThatTheProducerRefusesIsAnAlarmUnlessItIsReadOrHasACallback() {
        ProducerRecord<String, String> record = new ProducerRecord<>("orders", "order");
        try (Producer<String, String> producer =
                new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            producer.send(record); // dropped
            producer.send(record, null); // no callback
            producer.send(record, (metadata, thrown) -> {});
            assertThatThrownBy(producer.send(record)::get).hasMessageContaining("not present in metadata");
        }

        assertThat(droppedLines()).containsExactly("dropped", "no callback");
        assertThat(incidents()).extracting(Incident::futureType).containsOnly("KafkaFuture");
    }

    @Test
    void aRecordWhoseBatchFailsLaterIsAnAlarmUnlessItIsRead() {
        ProducerBatch batch = new ProducerBatch(
                new TopicPartition("orders", 0),
                MemoryRecords.builder(
                        java.nio.ByteBuffer.allocate(1024), Compression.NONE, TimestampType.CREATE_TIME, 0),
                0);
        Library.send(batch); // dropped
        Future<?> read = Library.send(batch);
        assertThat(reports()).isEmpty();

        batch.completeExceptionally(boom, index -> boom);
        assertThatThrownBy(read::get).hasCause(boom);
        assertThat(droppedLines()).containsExactly("dropped");
    }

    @Test
    void anAdminCallIsAnAlarmIfItsResultOrItsFutureIsDropped() {
        try (Admin admin = Admin.create(settings)) {
            delete(admin); // result
            delete(admin).all(); // future
            delete(admin).all().whenComplete((value, thrown) -> {});
            assertThatThrownBy(delete(admin).all()::get).hasMessageContaining("Timed out");
        }

        assertThat(droppedLines()).containsExactlyInAnyOrder("result", "future");
        assertThat(incidents()).extracting(Incident::futureType).containsOnly("KafkaFuture");
    }

    private static DeleteTopicsResult delete(Admin admin) {
        return admin.deleteTopics(List.of("orders"), new DeleteTopicsOptions().timeoutMs(50));
    }
}
