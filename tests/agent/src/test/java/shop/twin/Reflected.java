package shop.twin;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Classes with all that reflection can show. Each one uses a future, so the agent has a reason to rewrite it. */
@SuppressWarnings("UnusedVariable") // the parameters are there to be reflected on
@Note("class")
class Reflected<@Note("variable") T extends @Note("bound") Comparable<T>> implements @Note("interface") Cloneable {
    static final int LIMIT = 3;

    @Note("field")
    volatile List<@Note("element") ? extends T> items;

    @Note("constructor")
    Reflected(@Note("parameter") final String name, int... sizes) {
        Refused.future(); // planted
    }

    @Note("method")
    <R extends T> CompletableFuture<@Note("result") R> load(
            @Note("receiver") Reflected<T> this, @Note("parameter") R id, Map<String, @Note("argument") R[]> cache)
            throws @Note("thrown") IOException {
        return completedFuture(id).thenCompose(value -> completedFuture(cache.isEmpty() ? value : id));
    }

    static synchronized String withoutAFuture(String first, long second) {
        return first + second;
    }

    /** Makes one of each, and returns their classes. */
    static List<Class<?>> all() {
        class Local {
            Local(@Note String reason) {
                Refused.future(); // planted
            }
        }
        Reflected<String> outer = new Reflected<>("name");
        Sender anonymous = new Sender() {
            @Override
            public void send(@Note String text) {
                Refused.future(); // planted
            }
        };
        anonymous.send("text");
        anonymous.sendAll(List.of());
        return List.of(
                outer.getClass(),
                outer.new Inner("label").getClass(),
                new Line<>("sku", List.of()).getClass(),
                Size.SMALL.getDeclaringClass(),
                new Local("reason").getClass(),
                anonymous.getClass(),
                Sender.class,
                Shape.class);
    }

    class Inner {
        Inner(@Note("inner") String label) {
            items = List.of();
            Refused.future(); // planted
        }
    }

    sealed interface Shape permits Line {
        static CompletableFuture<Shape> later(Shape shape) {
            return completedFuture(shape).copy();
        }
    }

    record Line<P>(@Note("component") String sku, List<@Note("price") P> prices) implements Shape {
        Line {
            Refused.future(); // planted
        }
    }

    enum Size {
        @Note("constant")
        SMALL(1);

        Size(@Note("enum") int weight) {
            Refused.future(); // planted
        }
    }

    interface Sender {
        void send(@Note("abstract") String text);

        default void sendAll(List<String> texts) {
            Refused.future(); // planted
        }
    }
}
