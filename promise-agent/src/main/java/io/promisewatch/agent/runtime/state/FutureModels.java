package io.promisewatch.agent.runtime.state;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Finds the model for an object of any class. */
public final class FutureModels extends ClassValue<Optional<FutureModel>> {
    private static final FutureModels BY_CLASS = new FutureModels();
    private static final List<Registration> REGISTERED = new CopyOnWriteArrayList<>();

    /** The model of the commonest class, which is found without a look-up. */
    private static @Nullable FutureModel commonest;

    private record Registration(String kind, Predicate<String> classNames, Function<Class<?>, FutureModel> factory) {}

    private FutureModels() {}

    /**
     * Adds a kind's model for the classes with these names and their subclasses.
     *
     * @param classNames takes a name as {@code Class.getName} gives it, with dots
     * @param factory is given such a class. If it throws, that kind is switched off
     */
    public static void register(String kind, Predicate<String> classNames, Function<Class<?>, FutureModel> factory) {
        REGISTERED.add(new Registration(kind, classNames, factory));
    }

    /** Adds the model of {@code CompletableFuture}. */
    public static void registerCommonest(FutureModel model) {
        commonest = model;
        register(model.kind, CompletableFuture.class.getName()::equals, type -> model);
    }

    static void switchOff(String kind) {
        if (commonest != null && commonest.kind.equals(kind)) {
            commonest = null;
        }
    }

    /** Returns null unless the object is a future of a kind that is watched. */
    public static @Nullable FutureModel of(@Nullable Object future) {
        if (future == null) {
            return null;
        }
        if (future.getClass() == CompletableFuture.class) {
            return commonest;
        }
        FutureModel model = BY_CLASS.get(future.getClass()).orElse(null);
        return model == null || AgentState.isOff(model.kind) ? null : model;
    }

    @Override
    protected Optional<FutureModel> computeValue(Class<?> type) {
        for (Registration registration : REGISTERED) {
            if (registration.classNames.test(type.getName())) {
                try {
                    return Optional.of(registration.factory.apply(type));
                } catch (RuntimeException | LinkageError e) {
                    AgentState.switchOff(
                            registration.kind, type.getName() + " is not as it expects: " + e.getMessage());
                    return Optional.empty();
                }
            }
        }
        return type.getSuperclass() == null ? Optional.empty() : get(type.getSuperclass());
    }
}
