package io.promisewatch.agent.rewrite;

import io.promisewatch.agent.analysis.KindFacts;
import io.promisewatch.agent.runtime.state.FutureModel;
import io.promisewatch.agent.runtime.state.FutureModels;
import java.util.List;

/**
 * One kind of future that the agent watches. A kind is one package: this interface, which says what to rewrite, and a
 * {@code runtime} package with the {@link FutureModel} that reads such a future at run time. If anything here throws, that
 * kind alone is switched off.
 */
public interface FutureKind extends KindFacts {
    /** Returns the name that messages, settings and reports use. */
    String name();

    /** Returns the changes to the kind's own classes. The JDK's are made at once, and a library's when it is loaded. */
    List<ClassPatch> patches();

    /** Registers its models with {@link FutureModels}, once the JDK's classes are patched. */
    void start();

    /** Writes hooks of its own around a call. With false, the call gets the usual hook after it. */
    default boolean rewrite(CallEditor call) {
        return false;
    }
}
