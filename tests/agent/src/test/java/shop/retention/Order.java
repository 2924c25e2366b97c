package shop.retention;

import java.util.function.BiConsumer;

/** One operation's objects. Each refers to this owner, which holds the future, so one stray reference keeps them all. */
final class Order {
    private final boolean failing;
    private final BiConsumer<String, Object> tracker;

    Object future;
    Throwable failure;

    record Payload(Order owner) {}

    @SuppressWarnings("serial")
    static final class Failure extends RuntimeException {
        final Order owner;

        Failure(Order owner) {
            this.owner = owner;
        }
    }

    Order(boolean failing, BiConsumer<String, Object> tracker) {
        this.failing = failing;
        this.tracker = tracker;
        tracker.accept("owner", this);
    }

    <T> T track(String role, T object) {
        tracker.accept(role, object);
        return object;
    }

    <F> F holds(F made) {
        future = track("future", made);
        return made;
    }

    /** What its task does. */
    Payload work() {
        if (failing) {
            throw track("exception", new Failure(this));
        }
        return track("payload", new Payload(this));
    }

    /** What its handler does. */
    Payload hear(Throwable thrown) {
        failure = thrown;
        return null;
    }
}
