// The suite's adapter. It does only what has no meaning in Java: it tells functions from other values, calls them with
// the right `this`, reads `then` properties, and boxes values and reasons so that Java need not look at them.

/**
 * @typedef {{value: unknown}} Box
 * @typedef {object} Stage a Java `Promise`
 */

/** @type {WeakMap<object, Stage>} */
const stages = new WeakMap();

/**
 * Calls the action, and boxes what it throws.
 * @template T
 * @param {() => T} action
 */
function boxingThrows(action) {
  try {
    return action();
  } catch (value) {
    throw { value };
  }
}

/**
 * Returns a Java promise that stands for the value, which may be a promise or a thenable.
 * @param {any} value
 * @returns {Stage}
 */
function toStage(value) {
  return (
    stages.get(value) ??
    engine.attempt(() => {
      const then = Object(value) === value ? boxingThrows(() => value.then) : undefined;
      return typeof then === "function" ? fromThenable(value, then) : engine.resolved({ value });
    })
  );
}

/**
 * @param {object} thenable
 * @param {Function} then
 */
function fromThenable(thenable, then) {
  const answer = engine.create((resolver) =>
    boxingThrows(() =>
      then.call(
        thenable,
        (value) => void engine.resolve(resolver, { value }),
        (value) => void engine.reject(resolver, { value }),
      ),
    ),
  );
  return engine.then(answer, (box) => toStage(box.value), null);
}

/**
 * @param {unknown} handler
 * @returns {((box: Box) => Stage) | null}
 */
function toJava(handler) {
  return typeof handler === "function" ? (box) => toStage(boxingThrows(() => handler(box.value))) : null;
}

/** @param {Stage} stage */
function toPromise(stage) {
  const promise = {
    // biome-ignore lint/suspicious/noThenProperty: it is a promise
    then: (onFulfilled, onRejected) => toPromise(engine.then(stage, toJava(onFulfilled), toJava(onRejected))),
  };
  stages.set(promise, stage);
  return promise;
}

/** @param {string} message the engine's own, for a promise that follows itself */
globalThis.cycleError = (message) => ({ value: new TypeError(message) });

globalThis.adapter = {
  resolved: (value) => toPromise(toStage(value)),
  rejected: (value) => toPromise(engine.rejected({ value })),
  deferred() {
    const deferred = engine.defer();
    return {
      promise: toPromise(deferred.promise()),
      resolve: (value) => void deferred.follow(toStage(value)),
      reject: (value) => void engine.reject(deferred, { value }),
    };
  },
};
