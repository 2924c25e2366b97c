package io.promisewatch.agent.kind.kafka;

import io.promisewatch.agent.analysis.FoundCall;
import io.promisewatch.agent.analysis.MethodRole;
import io.promisewatch.agent.kind.kafka.runtime.KafkaHooks;
import io.promisewatch.agent.kind.kafka.runtime.KafkaModels;
import io.promisewatch.agent.rewrite.ClassPatch;
import io.promisewatch.agent.rewrite.FutureKind;
import io.promisewatch.agent.runtime.entry.FutureHooks;
import io.promisewatch.agent.runtime.rules.CallTraits;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Kafka's futures. The producer's are classes of their own. The admin client's wrap a {@code CompletableFuture}, which is
 * watched in their place, and come in result objects.
 */
public final class KafkaKind implements FutureKind {
    private static final String PRODUCER = "org/apache/kafka/clients/producer/";
    private static final String RECORD = PRODUCER + "internals/FutureRecordMetadata";
    private static final String ADMIN_FUTURE = "org/apache/kafka/common/KafkaFuture";

    @Override
    public String name() {
        return KafkaModels.KIND;
    }

    @Override
    public List<ClassPatch> patches() {
        // The batch has its outcome when it goes through its records to call their callbacks.
        ClassPatch.Edit done = ClassPatch.before(
                instruction -> instruction instanceof FieldInsnNode field
                        && field.owner.endsWith("$Thunk")
                        && field.name.equals("callback"),
                () -> ClassPatch.listOf(
                        new InsnNode(Opcodes.DUP), ClassPatch.invoke(KafkaHooks.class, "recordDone", 1)));
        return List.of(
                new ClassPatch(RECORD)
                        .withNote()
                        .blocksIn("get(")
                        .edit(ClassPatch.atStart(FutureHooks.class, "read", 0), "valueOrError(")
                        .edit(ClassPatch.atStart(KafkaHooks.class, "split", 0, 1), "chain("),
                new ClassPatch(PRODUCER + "internals/ProducerBatch").edit(done, "completeFutureAndFireCallbacks("),
                new ClassPatch(PRODUCER + "KafkaProducer$FutureFailure")
                        .withNote()
                        .edit(ClassPatch.atStart(FutureHooks.class, "read", 0), "get("));
    }

    @Override
    public void start() {
        KafkaModels.register();
    }

    @Override
    public @Nullable MethodRole roleOf(MethodInsnNode call) {
        return call.name.equals("toCompletionStage") ? MethodRole.RETURNS_RECEIVER : null;
    }

    @Override
    public boolean knows(String type) {
        return type.equals(ADMIN_FUTURE) || isAdminResult(type);
    }

    private static boolean isAdminResult(@Nullable String type) {
        return type != null && type.startsWith("org/apache/kafka/clients/admin/") && type.endsWith("Result");
    }

    @Override
    public long traitsOf(FoundCall call) {
        if (isAdminResult(call.resultType())) {
            // One that is used gives its futures out through calls of its own.
            return call.isUsed(CallTraits.DROPPED) ? 0 : UNWATCHED;
        }
        if (call.isConstructor()) {
            return ADMIN_FUTURE.equals(call.resultType()) ? WATCHED | CallTraits.HAND_MADE : 0;
        }
        AbstractInsnNode last = call.instruction().getPrevious();
        boolean hasCallback = call.instruction().desc.contains("L" + PRODUCER + "Callback;)")
                && (last == null || last.getOpcode() != Opcodes.ACONST_NULL);
        // Kafka's own classes pass the futures of all records around, with or without a callback.
        return hasCallback || call.instruction().owner.startsWith(PRODUCER + "internals/") ? UNWATCHED : 0;
    }
}
