package io.promisewatch.interop;

import static io.promisewatch.support.Outcome.reasonOf;
import static io.promisewatch.support.Outcome.valueIn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.promisewatch.Promise;
import io.promisewatch.support.Rig;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings({"UnusedMethod", "UnusedVariable"}) // the targets are called by reflection
class LiftAllTest {
    @AutoClose
    private final Rig rig = new Rig();

    interface Store {
        Promise<Integer> size(String key);

        CompletionStage<Void> clear();

        default Promise<Boolean> has(String key) {
            return size(key).then(size -> size > 0);
        }
    }

    static class Returning {
        public int size(Object key) {
            return -1;
        }

        public int size(CharSequence key) throws IOException {
            if (key.isEmpty()) {
                throw new IOException("no key");
            }
            return key.length();
        }

        public CompletableFuture<Void> clear() {
            return CompletableFuture.completedFuture(null);
        }
    }

    interface OnError {
        void failed(IOException error);
    }

    static class TwoCallbacks {
        public void size(String key, IntConsumer callback, OnError errback) {
            if (key.isEmpty()) {
                errback.failed(new IOException("no key"));
            } else {
                callback.accept(key.length());
            }
        }

        public void clear(Runnable callback, Consumer<? super Exception> errback) {
            callback.run();
        }
    }

    interface Reply<V> extends BiConsumer<Exception, V> {}

    static class OneCallback {
        public void size(String key, Reply<Integer> reply) {
            reply.accept(key.isEmpty() ? new IOException("no key") : null, key.length());
        }

        public void clear(OnError done) {
            done.failed(null);
        }
    }

    static Stream<Store> stores() {
        return Stream.of(
                Functions.liftAll(Store.class, new Returning()),
                Callbacks.liftAll(Store.class, new TwoCallbacks()),
                ErrorFirst.liftAll(Store.class, new OneCallback()));
    }

    @ParameterizedTest
    @MethodSource("stores")
    void eachStyleGivesValuesFailuresAndDefaultMethods(Store store) {
        assertThat(valueIn(store.size("abc"))).isEqualTo(3);
        assertThat(valueIn(store.has("abc"))).isTrue();
        assertThat(valueIn(Promise.when(store.clear()))).isNull();
        assertThat(reasonOf(store.size(""))).isInstanceOf(IOException.class).hasMessage("no key");
        assertThat(Set.of(store)).contains(store).doesNotContain(Functions.liftAll(Store.class, new Returning()));
        assertThat(store.toString()).contains("Store");
    }

    public interface AsyncList {
        Promise<String> getAsync(int index);

        Promise<Integer> sizeAsync();

        default Promise<String> first() {
            return getAsync(0);
        }
    }

    @Test
    void aRuleRenamesAndTheTargetsClassNeedNotBePublic() {
        AsyncList list = Functions.liftAll(AsyncList.class, List.of("a"), name -> name.replace("Async", ""));

        assertThat(valueIn(list.first())).isEqualTo("a");
        assertThat(valueIn(list.sizeAsync())).isOne();
    }

    interface Sized {
        Promise<String> size(String key);
    }

    interface Blocking {
        int size(String key);
    }

    static class Ambiguous {
        public String size(CharSequence key) {
            return "";
        }

        public String size(Comparable<String> key) {
            return "";
        }
    }

    @Test
    void aMismatchFailsWhenTheProxyIsMadeAndNamesTheMethod() {
        assertMismatch(
                () -> Functions.liftAll(Sized.class, "text"),
                "Sized.size(String) has no counterpart in java.lang.String");
        assertMismatch(() -> Functions.liftAll(Sized.class, new Ambiguous()), "Sized.size(String) has more than one");
        assertMismatch(
                () -> Functions.liftAll(Blocking.class, new Returning()), "Blocking.size(String) returns neither");
        assertMismatch(() -> Functions.liftAll(String.class, "text"), "type is sealed, or no interface");
        assertMismatch(() -> Callbacks.liftAll(Store.class, new OneCallback()), "Store.clear() has no counterpart");
        assertMismatch(
                () -> ErrorFirst.liftAll(Sized.class, new TwoCallbacks()), "Sized.size(String) has no counterpart");
    }

    @Test
    void aValueOfAnotherTypeIsAMismatchInEveryStyle() {
        String start = "Sized.size(String) promises String, but ";

        assertMismatch(
                () -> Functions.liftAll(Sized.class, new Returning()),
                start + "Returning.size(CharSequence) gives int");
        assertMismatch(() -> Callbacks.liftAll(Sized.class, new TwoCallbacks()), start + "TwoCallbacks.size(");
        assertMismatch(
                () -> ErrorFirst.liftAll(Sized.class, new OneCallback()),
                start + "OneCallback.size(String, Reply) gives Integer");
    }

    private static void assertMismatch(Runnable lift, String start) {
        assertThatIllegalArgumentException().isThrownBy(lift::run).withMessageStartingWith(start);
    }
}
