package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static shop.twin.ReferenceProbe.doing;
import static shop.twin.ReferenceProbe.reached;

import com.google.common.util.concurrent.MoreExecutors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.function.LongConsumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import shop.twin.base.Service;

/** Every form of a method reference that yields a future. */
final class References extends Service implements Topic {
    private ReferenceProbe probe;

    interface Sender {
        CompletableFuture<String> send(String text);

        default CompletableFuture<String> sendTwice(String text) {
            return send(text + text);
        }
    }

    interface Marker {}

    @Override
    public void observe(Observations seen) {
        Refused.future(); // planted
        probe = new ReferenceProbe(seen);
        interfaces();
        targets();
        conversions();
        References nobody = null;
        seen.thrown("a bound null receiver", () -> {
            Supplier<?> bound = nobody::bound;
            Objects.requireNonNull(bound);
        });
    }

    private void interfaces() {
        probe.check("Runnable", Runnable.class, () -> (Runnable) References::none, doing(Runnable::run));
        probe.check("Supplier", Supplier.class, () -> (Supplier<?>) References::none, Supplier::get);
        probe.check("Callable", Callable.class, () -> (Callable<?>) References::none, Callable::call);
        probe.check(
                "Consumer", Consumer.class, () -> (Consumer<String>) References::one, doing(it -> it.accept("a")), "a");
        probe.function("Function", () -> References::one);
        probe.check(
                "BiConsumer",
                BiConsumer.class,
                () -> (BiConsumer<String, String>) References::two,
                doing(it -> it.accept("a", "b")),
                "a",
                "b");
        probe.check(
                "BiFunction",
                BiFunction.class,
                () -> (BiFunction<String, String, ?>) References::two,
                it -> it.apply("a", "b"),
                "a",
                "b");
        probe.check("IntFunction", IntFunction.class, () -> (IntFunction<?>) References::ofInt, it -> it.apply(1), 1);
        probe.check(
                "LongFunction", LongFunction.class, () -> (LongFunction<?>) References::ofLong, it -> it.apply(1), 1L);
        probe.check(
                "IntConsumer", IntConsumer.class, () -> (IntConsumer) References::ofInt, doing(it -> it.accept(1)), 1);
        probe.check(
                "LongConsumer",
                LongConsumer.class,
                () -> (LongConsumer) References::ofLong,
                doing(it -> it.accept(1)),
                1L);
        probe.check(
                "an interface of our own", Sender.class, () -> (Sender) References::one, it -> it.sendTwice("a"), "a");
        probe.function("serializable", () -> (Function<String, Object> & Serializable) References::one);
        probe.function("with a marker", () -> (Function<String, Object> & Marker) References::one);
    }

    private void targets() {
        Sender sender = text -> answer(text);
        CompletableFuture<String> done = completedFuture("done");
        ExecutorService pool = MoreExecutors.newDirectExecutorService();

        probe.check("bound", Supplier.class, () -> (Supplier<?>) this::bound, Supplier::get);
        probe.check("bound Runnable", Runnable.class, () -> (Runnable) this::bound, doing(Runnable::run));
        probe.check(
                "unbound",
                Function.class,
                () -> (Function<References, ?>) References::bound,
                it -> it.apply(this),
                this);
        probe.check(
                "unbound with an argument",
                BiFunction.class,
                () -> (BiFunction<References, String, ?>) References::overridden,
                it -> it.apply(this, "a"),
                this,
                "a");
        probe.function("private", () -> this::hidden);
        probe.check("private static", Supplier.class, () -> (Supplier<?>) References::hiddenStatic, Supplier::get);
        probe.function("an interface's method", () -> sender::send);
        probe.function("a default method", () -> sender::sendTwice);
        probe.check(
                "an interface's unbound method",
                BiFunction.class,
                () -> (BiFunction<Sender, String, ?>) Sender::send,
                it -> it.apply(sender, "a"),
                sender,
                "a");
        probe.function("inherited and protected", () -> this::inherited);
        probe.function("overridden", () -> ((Service) this)::overridden);
        probe.function("super", () -> super::overridden);
        probe.function("a target that throws", () -> References::throwing);
        probe.check(
                "a constructor",
                Supplier.class,
                () -> (Supplier<CompletableFuture<?>>) CompletableFuture::new,
                it -> it.get().isDone());
        probe.function("the JDK's static method", () -> CompletableFuture::completedFuture);
        probe.check("the JDK's bound method", Supplier.class, () -> (Supplier<?>) done::copy, Supplier::get);
        probe.check(
                "join",
                Function.class,
                () -> (Function<CompletableFuture<String>, ?>) CompletableFuture::join,
                it -> it.apply(done),
                done);
        Callable<String> task = Frames::here;
        probe.check(
                "submit",
                Function.class,
                () -> (Function<Callable<String>, ?>) pool::submit,
                it -> it.apply(task),
                (Callable<String>) () -> "a");
    }

    private void conversions() {
        probe.function("varargs", () -> References::many);
        probe.check("boxing", IntFunction.class, () -> (IntFunction<?>) References::boxed, it -> it.apply(1), 1);
        probe.check("unboxing", Function.class, () -> (Function<Integer, ?>) References::ofInt, it -> it.apply(1), 1);
        probe.check("widening", IntFunction.class, () -> (IntFunction<?>) References::ofLong, it -> it.apply(1), 1);
        probe.check(
                "unboxing and widening",
                Function.class,
                () -> (Function<Integer, ?>) References::ofLong,
                it -> it.apply(1),
                1);
    }

    static CompletableFuture<String> none() {
        return reached("none");
    }

    static CompletableFuture<String> one(String text) {
        return reached(text);
    }

    static CompletableFuture<String> two(String first, String second) {
        return reached(first + second);
    }

    static CompletableFuture<String> many(String... texts) {
        return reached(Arrays.toString(texts));
    }

    static CompletableFuture<String> ofInt(int number) {
        return reached("int " + number);
    }

    static CompletableFuture<String> ofLong(long number) {
        return reached("long " + number);
    }

    static CompletableFuture<String> boxed(Object number) {
        return reached(number.getClass() + " " + number);
    }

    static CompletableFuture<String> throwing(String text) {
        throw new Refused(reached(text).join());
    }

    private static CompletableFuture<String> hiddenStatic() {
        return reached("private static");
    }

    CompletableFuture<String> bound() {
        return answer("bound");
    }

    private CompletableFuture<String> hidden(String text) {
        return answer("private " + text);
    }

    @Override
    public CompletableFuture<String> overridden(String text) {
        return answer("override " + text);
    }

    @Override
    protected CompletableFuture<String> answer(String text) {
        return reached(text);
    }
}
