package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static shop.twin.Observations.outcome;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;
import java.io.Serializable;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.Consumer;
import java.util.function.Function;

/** Bytes that one JVM writes with the agent must suit another that has none. */
@SuppressWarnings("serial") // the default serialVersionUID is the point
final class Serialisation implements Topic {
    @Override
    public void observe(Observations seen) {
        new Cart().drop();
        for (Class<?> type : List.of(Cart.class, Count.class, ForkJoinTask.class)) {
            seen.value(
                    type.getSimpleName() + ", serialVersionUID",
                    () -> ObjectStreamClass.lookup(type).getSerialVersionUID());
            seen.value(
                    type.getSimpleName() + ", serial fields",
                    () -> List.of(ObjectStreamClass.lookup(type).getFields()));
        }
        seen.value("an object's bytes", () -> hex(new Cart()));
        seen.value("a new task's bytes", () -> hex(new Count(false)));
        seen.value("a finished task's bytes", () -> {
            ForkJoinTask<Integer> task = new Count(false).fork();
            task.join();
            // A copy, since the status also says whether a thread had to wait.
            ForkJoinTask<Integer> copy = copy(task);
            copy.reinitialize();
            copy.invoke();
            return hex(copy);
        });
        seen.value("a failed task's copy", () -> {
            ForkJoinTask<Integer> task = new Count(true).fork();
            return outcome(task::join) + ", " + outcome(copy(task)::join);
        });
        seen.value(
                "a queued task's copy",
                () -> copy(new ForkJoinPool(1, pool -> null, null, false).submit(new Count(false)))
                        .invoke());
        seen.value("a reference's bytes", () -> hex(Cart.pricer()));
        seen.value("a reference's copy", () -> copy(Cart.pricer()).apply("sku").join());
        seen.thrown("a reference that is not serializable", () -> hex(new Cart().listener()));
        seen.value(
                "a failure's copy",
                () -> Observations.describe(copy(supplyAsync(Refused::now, Runnable::run)
                        .handle((value, thrown) -> thrown)
                        .join())));
    }

    private static String hex(Object object) throws IOException {
        return HexFormat.of().formatHex(bytes(object));
    }

    private static byte[] bytes(Object object) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(object);
        }
        return bytes.toByteArray();
    }

    @SuppressWarnings("unchecked")
    private static <T> T copy(T object) throws IOException, ClassNotFoundException {
        return (T) new ObjectInputStream(new ByteArrayInputStream(bytes(object))).readObject();
    }

    static final class Cart implements Serializable {
        String owner = "ann";

        static CompletableFuture<String> price(String sku) {
            return completedFuture(sku).thenCompose(CompletableFuture::completedFuture);
        }

        static Function<String, CompletableFuture<String>> pricer() {
            return (Function<String, CompletableFuture<String>> & Serializable) Cart::price;
        }

        Consumer<String> listener() {
            return Cart::price;
        }

        void drop() {
            Refused.future(); // planted
        }
    }

    static final class Count extends RecursiveTask<Integer> {
        private final boolean failing;

        Count(boolean failing) {
            this.failing = failing;
        }

        @Override
        protected Integer compute() {
            return failing ? Refused.now() : completedFuture(7).join();
        }
    }
}
