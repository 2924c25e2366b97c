package io.promisewatch.conformance;

import io.promisewatch.Deferred;
import io.promisewatch.Engine;
import io.promisewatch.Promise;
import io.promisewatch.Resolver;
import io.promisewatch.function.ThrowingFunction;
import org.graalvm.polyglot.PolyglotException;
import org.graalvm.polyglot.Value;

/** The engine as {@code adapter.js} sees it. Values and reasons are that script's boxes. It keeps no state. */
public final class EngineForScripts {
    private final Engine engine;
    private final Value globals;

    /** A reason of JavaScript's, which need not be an exception. */
    private static final class Reason extends Exception {
        private static final long serialVersionUID = 1;

        private final transient Value box;

        Reason(Value box) {
            super(null, null, false, false);
            this.box = box;
        }
    }

    EngineForScripts(Engine engine, Value globals) {
        this.engine = engine;
        this.globals = globals;
    }

    public Deferred<Value> defer() {
        return engine.defer();
    }

    public Promise<Value> resolved(Value box) {
        return engine.resolve(box);
    }

    public Promise<Value> rejected(Value box) {
        return engine.reject(new Reason(box));
    }

    public void resolve(Resolver<Value> resolver, Value box) {
        resolver.resolve(box);
    }

    public void reject(Resolver<Value> resolver, Value box) {
        resolver.reject(new Reason(box));
    }

    public Promise<Value> create(Value starter) {
        return engine.create(resolver -> call(starter, resolver));
    }

    public Promise<Value> attempt(Value task) {
        return Promise.flatAttempt(() -> call(task).<Promise<Value>>asHostObject());
    }

    /** A handler that is null is left out, so that it is the engine which passes the outcome on. */
    public Promise<Value> then(Promise<Value> promise, Value onFulfilled, Value onRejected) {
        ThrowingFunction<Value, Promise<Value>> fulfilled =
                box -> call(onFulfilled, box).asHostObject();
        ThrowingFunction<Throwable, Promise<Value>> rejected =
                reason -> call(onRejected, boxOf(reason)).asHostObject();
        if (onRejected.isNull()) {
            return onFulfilled.isNull() ? promise.ensure(() -> {}) : promise.flatMap(fulfilled);
        }
        return onFulfilled.isNull() ? promise.recover(rejected) : promise.flatMap(fulfilled, rejected);
    }

    private static Value call(Value function, Object... arguments) throws Reason {
        try {
            return function.execute(arguments);
        } catch (PolyglotException e) {
            throw new Reason(e.getGuestObject());
        }
    }

    private Value boxOf(Throwable reason) {
        if (reason instanceof Reason own) {
            return own.box;
        }
        if (reason instanceof IllegalStateException && reason.getMessage().contains("follow itself")) {
            return globals.invokeMember("cycleError", reason.getMessage());
        }
        throw new AssertionError("the engine rejected with a reason of its own", reason);
    }
}
