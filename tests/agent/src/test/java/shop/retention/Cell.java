package shop.retention;

import static shop.retention.Ending.ABANDONED_EXECUTOR;
import static shop.retention.Ending.CANCELLATION;
import static shop.retention.Ending.FAILURE_DROPPED;
import static shop.retention.Ending.FAILURE_HANDLED;
import static shop.retention.Ending.REJECTION;
import static shop.retention.Ending.VALUE;
import static shop.retention.Ending.allBut;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One kind of future, and one way in which it ends. */
record Cell(String name, Supplier<Kind<?>> kinds, Ending ending) {

    static List<Cell> table() {
        return Stream.of(
                        row(
                                "CompletableFuture by hand",
                                CompletableKinds.ByHand::new,
                                allBut(REJECTION, ABANDONED_EXECUTOR)),
                        row("supplyAsync", CompletableKinds.SupplyAsync::new, allBut()),
                        row("steps", CompletableKinds.Steps::new, allBut()),
                        row(
                                "steps on a cached failure",
                                CompletableKinds.OnCachedFailure::new,
                                EnumSet.of(FAILURE_HANDLED, FAILURE_DROPPED)),
                        row(
                                "callbacks on a cached failure",
                                CompletableKinds.LoggingACachedFailure::new,
                                EnumSet.of(FAILURE_DROPPED)),
                        row("submit", TaskKinds.Submitted::new, allBut()),
                        row(
                                "submit to a live thread",
                                TaskKinds.OnAWorker::new,
                                EnumSet.of(VALUE, FAILURE_HANDLED, FAILURE_DROPPED)),
                        row("schedule", TaskKinds.Scheduled::new, allBut()),
                        row("periodic job", TaskKinds.Periodic::new, allBut(VALUE)),
                        row("ForkJoinTask", TaskKinds.ForkJoin::new, allBut()),
                        row("Guava", LibraryKinds.Guava::new, allBut()),
                        row(
                                "Kafka's batch",
                                LibraryKinds.KafkaBatch::new,
                                allBut(REJECTION, CANCELLATION, ABANDONED_EXECUTOR)),
                        row(
                                "Kafka's MockProducer",
                                LibraryKinds.KafkaMock::new,
                                allBut(REJECTION, CANCELLATION, ABANDONED_EXECUTOR)),
                        row("Kotlin", LibraryKinds.Kotlin::new, allBut()))
                .flatMap(List::stream)
                .toList();
    }

    private static List<Cell> row(String kind, Supplier<Kind<?>> kinds, Set<Ending> endings) {
        return endings.stream()
                .map(ending -> new Cell(kind + ", " + ending, kinds, ending))
                .toList();
    }

    Object play(int operations) throws Exception {
        return play(operations, (role, object) -> {});
    }

    /** Returns the executor that they shared, for the caller to keep as a server would. */
    Object play(int operations, BiConsumer<String, Object> tracker) throws Exception {
        Kind<?> shared = kinds.get();
        for (int i = 0; i < operations; i++) {
            Kind<?> kind = ending == ABANDONED_EXECUTOR ? kinds.get() : shared;
            ending.play(kind, tracker);
        }
        return shared;
    }
}
