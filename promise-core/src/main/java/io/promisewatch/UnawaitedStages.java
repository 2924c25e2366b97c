package io.promisewatch;

import io.promisewatch.monitor.internal.capture.LambdaEnding;
import io.promisewatch.monitor.internal.capture.TraceStep;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Warns, once for each lambda, when a method that waits for no stage is given a lambda that makes one. Such code
 * compiles and seems to work, but the chain goes on, or the guard frees its slot, before the work is done.
 */
final class UnawaitedStages {
    /** Its values are of a JDK class, so that they keep no class loader alive. */
    private static final ClassValue<AtomicBoolean> SEEN = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> lambda) {
            return new AtomicBoolean();
        }
    };

    private UnawaitedStages() {}

    /** Checks a handler that returns nothing. It must be called on the stack of the call that took the handler. */
    static void checkVoid(EngineScope scope, Object handler, String operation, String instead) {
        LambdaEnding ending = isFirst(handler) ? LambdaEnding.ofCall(operation, scope.intake.frameFilter()) : null;
        if (ending != null) {
            scope.intake.warn(stitcher -> ending.dropsStage()
                    ? text(operation, ending.line(), instead) + " If that is meant, end the stage with done()."
                    : null);
        }
    }

    /** The task, which runs as this promise's code, has returned a stage where a value was expected. */
    static void returned(Node<?> running, Object task, String operation, String instead) {
        if (isFirst(task)) {
            TraceStep step = running.traceStep;
            running.scope.intake.warn(
                    stitcher -> text(operation, Objects.toString(stitcher.line(step), "an unknown site"), instead));
        }
    }

    private static boolean isFirst(Object lambda) {
        AtomicBoolean seen = SEEN.get(lambda.getClass());
        return !seen.get() && !seen.getAndSet(true);
    }

    private static String text(String operation, Object line, String instead) {
        return "Stage not waited for at " + line + ": " + operation
                + " goes on without the stage that its lambda makes. Use " + instead + " to wait for it.";
    }
}
